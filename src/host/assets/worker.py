"""A Python worker of wflow. It answers one call at a time, as lines of JSON on a channel of its own.

wflow sends the text of this file and its companions down that channel, so none of them is ever on disk.
"""

import importlib
import importlib.util
import io
import json
import os
import sys
import types

SCRIPT = "<script>"


class Refusal(Exception):
    """A fault in how the code was called, as opposed to one inside it."""


def serve(requests, replies, modules, folder):
    """`modules` holds this file's companions by name. `folder` is the integrations folder, or empty for scripts."""
    if folder:
        modules["shims"].install()
        # Last, so that an integration named after the package that it wraps can still import that package.
        sys.path.append(folder)
    to_json = modules["values"].to_json
    reply = '{"result":null}'
    while True:
        replies.write(reply.encode("ascii") + b"\n")
        replies.flush()
        line = requests.readline()
        if not line:
            return
        request = json.loads(line)
        with Surroundings():
            try:
                reply = '{"result":%s}' % to_json(HANDLERS[request["kind"]](request, modules))
            except BaseException as error:
                reply = json.dumps(describe(error, folder))


class Surroundings:
    """Puts back what a call may change, so that the next one starts as it did."""

    environment = None

    def __enter__(self):
        if Surroundings.environment is None:
            Surroundings.environment = os.environ.copy()
        self.folder = os.getcwd()
        self.path = sys.path[:]
        self.streams = sys.stdin, sys.stdout, sys.stderr
        self.main = sys.modules["__main__"]
        self.process = os.getpid()

    def __exit__(self, *_):
        if os.getpid() != self.process:
            # A fork that returns must not answer too.
            os._exit(0)
        if os.environ.copy() != self.environment:
            for name in set(os.environ) - set(self.environment):
                del os.environ[name]
            os.environ.update({key: value for key, value in self.environment.items() if os.environ.get(key) != value})
        os.chdir(self.folder)
        sys.path[:] = self.path
        sys.stdin, sys.stdout, sys.stderr = self.streams
        # A wrapper around a stream closes it, once that wrapper is dropped.
        for descriptor, name in ((1, "stdout"), (2, "stderr")):
            if is_closed(getattr(sys, name)):
                setattr(sys, name, io.TextIOWrapper(io.FileIO(descriptor, "w", False), "utf-8", write_through=True))
        sys.modules["__main__"] = self.main


def is_closed(stream):
    try:
        return stream.closed
    except ValueError:
        return True


def run_script(request, _modules):
    script = sys.modules["__main__"] = types.ModuleType("__main__")
    os.environ.update(request["variables"])
    exec(compile(request["script"], SCRIPT, "exec"), vars(script))
    name, inputs = request["entry"], request["args"]
    function = getattr(script, name)
    parameters = parameters_of(function)
    named = [each for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    surplus = [key for key in inputs if all(each.name != key for each in named)]
    if surplus and all(each.kind != each.VAR_KEYWORD for each in parameters):
        raise Refusal(f"`{name}` has no parameter for the input `{surplus[0]}`")
    return call(function, {**{each.name: None for each in named if each.default is each.empty}, **inputs})


def run_function(request, modules):
    function = find_function(request)
    args = modules["values"].with_datetimes(request["args"], request["datetimes"])
    os.environ.update(request["variables"])
    with modules["shims"].secrets_in_force(request["variables"]):
        return call(function, args)


def list_secrets(request, modules):
    return modules["shims"].secrets_declared_by(find_function(request))


HANDLERS = {"script": run_script, "function": run_function, "secrets": list_secrets}

# The modules that hold the functions called so far, by file.
loaded = {}
# When each file that was imported from the folder was last changed.
stamps = {}


def find_function(request):
    file, folder = request["file"], request["folder"]
    if any(stamp_of(each) != stamp for each, stamp in stamps.items()):
        forget_modules(folder)
    if file not in loaded:
        stamps[file] = stamp_of(file)
        try:
            loaded[file] = import_file(request["module"], file)
        finally:
            for each in modules_in(folder).values():
                stamps.setdefault(each, stamp_of(each))
    return getattr(loaded[file], request["name"])


def stamp_of(file):
    try:
        return os.stat(file).st_mtime_ns
    except OSError:
        return None


def modules_in(folder):
    """The files of the user's own imported modules, by module name."""
    files = {name: getattr(module, "__file__", None) or "" for name, module in list(sys.modules.items())}
    return {name: file for name, file in files.items() if file.startswith(folder + os.sep) and "site-packages" not in file}


def forget_modules(folder):
    """A server outlives edits to its integrations."""
    loaded.clear()
    stamps.clear()
    importlib.invalidate_caches()
    for name in modules_in(folder):
        del sys.modules[name]


def import_file(name, file):
    try:
        spec = importlib.util.find_spec(name.partition(".")[0])
    except ValueError:
        spec = None
    places = [spec.origin or "", *(spec.submodule_search_locations or [])] if spec else []
    if any(file == place or file.startswith(place + os.sep) for place in places if place):
        return importlib.import_module(name)
    # An installed module has the name, so this one is loaded under another.
    spec = importlib.util.spec_from_file_location("wflow_integration_" + name.replace(".", "_"), file)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def parameters_of(function):
    import inspect

    return list(inspect.signature(function).parameters.values())


def call(function, args):
    positional = []
    if getattr(getattr(function, "__code__", None), "co_posonlyargcount", 0):
        by_position = [each for each in parameters_of(function) if each.kind == each.POSITIONAL_ONLY]
        positional = [args.pop(each.name, each.default) for each in by_position]
    result = function(*positional, **args)
    if not isinstance(result, types.CoroutineType):
        return result
    import asyncio

    return asyncio.run(result)


def describe(error, folder):
    """The failure's text, the innermost line of the user's own code, and whether this worker is still fit for use."""
    if isinstance(error, Refusal):
        return {"error": str(error)}
    places = []
    trace = error.__traceback__
    while trace:
        places.append((trace.tb_frame.f_code.co_filename, trace.tb_lineno))
        trace = trace.tb_next
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
        message = error.msg
    own = [place for place in places if place[0] == SCRIPT or (folder and place[0].startswith(folder + os.sep))]
    file, line = own[-1] if own else (None, None)
    return {
        "error": type(error).__name__ + (f": {message}" if message else ""),
        "file": None if file == SCRIPT else file,
        "line": line,
        "missing_module": error.name if isinstance(error, ModuleNotFoundError) else None,
        "spent": not isinstance(error, Exception),
    }
