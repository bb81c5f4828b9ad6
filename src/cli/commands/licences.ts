import { Command } from "commander";
import { readAsset } from "../../host/assets.ts";
import { examples } from "../options.ts";
import { print } from "../streams.ts";

export const licencesCommand = (): Command =>
  new Command("licences")
    .alias("licenses")
    .description("print the licences of wflow and of all that is inside it")
    .addHelpText("after", examples("wflow licences | less"))
    .action(() => print(readAsset("licences.txt").toString().trimEnd()));
