import { Argument, Command } from "commander";
import { writeJson } from "../../value/json-write.ts";
import { examples } from "../options.ts";
import { schemaOf } from "../schema/build.ts";
import { SUBJECTS } from "../schema/subjects.ts";
import { print } from "../streams.ts";

export const schemaCommand = (): Command =>
  new Command("schema")
    .description("print the JSON Schema of a YAML dialect, or of test files")
    .addArgument(new Argument("<dialect>", "the kind of file").choices(Object.keys(SUBJECTS)))
    .addHelpText("after", examples("wflow schema tracecat > tracecat.schema.json", "wflow schema test"))
    .action((name: keyof typeof SUBJECTS) => {
      // A default may be a value that only our own writer knows, and that one does not indent.
      print(JSON.stringify(JSON.parse(writeJson(schemaOf(SUBJECTS[name]))), undefined, 2));
    });
