import type { ActionDefinition } from "../../../model/action.ts";
import { bridge } from "./bridge.ts";
import { contractCall } from "./contract-call.ts";
import { stake } from "./stake.ts";
import { swap } from "./swap.ts";
import { transfer } from "./transfer.ts";

export const CHAIN_ACTIONS: readonly ActionDefinition[] = [transfer, swap, bridge, stake, contractCall];
