import v8 from "node:v8";
import { createProgram, runProgram } from "./program.ts";
import { warmUp } from "./warm-up.ts";

// All but `start` is done at build time and kept in the start-up snapshot, so none of it may read the arguments, the
// environment or the terminal.
const program = createProgram();

const start = (): void => void runProgram(program, process.argv.slice(2));

if (v8.startupSnapshot.isBuildingSnapshot()) {
  void warmUp();
  v8.startupSnapshot.setDeserializeMainFunction(start);
} else start();
