import * as fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env["WFLOW_SEED"] ?? 20_260), numRuns: 200 });
