# Both look at the whole folder: a change to a fragment, a subflow or an integration can break another file.
- id: wflow-check
  name: wflow check
  description: Report every problem in the workflows. It needs wflow on the PATH.
  entry: wflow check
  language: system
  files: (?i)\.(kdl|ya?ml|json|py|m?js)$
  pass_filenames: false

- id: wflow-test
  name: wflow test
  description: Run the workflows' tests, performing nothing. It needs wflow on the PATH.
  entry: wflow test
  language: system
  files: (?i)\.(kdl|ya?ml|json|py|m?js)$
  pass_filenames: false
