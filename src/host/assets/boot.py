# wflow's Python worker
import os, sys

# The working folder must not shadow the standard library.
sys.path[:] = [entry for entry in sys.path if entry]
import json, types

os.set_inheritable(3, False)
os.dup2(2, 1)
requests, replies = open(3, "rb"), open(3, "wb", closefd=False)
setup = json.loads(requests.readline())
modules = {name: types.ModuleType("wflow_" + name) for name in setup["sources"]}
for name, module in modules.items():
    exec(compile(setup["sources"][name], f"<wflow {name}>", "exec"), vars(module))
modules["worker"].serve(requests, replies, modules, setup["folder"])
