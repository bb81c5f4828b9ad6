import type { Amount } from "../../model/chain-order.ts";
import { fromBaseUnits, toBaseUnits } from "../../stdlib/keyless/chain/amounts.ts";
import type { Exact } from "../../value/decimal.ts";

/** How the amounts of a token or coin are counted and named. */
export class Denomination {
  readonly symbol: string;
  readonly decimals: number;

  constructor(symbol: string, decimals: number) {
    this.symbol = symbol;
    this.decimals = decimals;
  }

  units(amount: Amount): bigint {
    return toBaseUnits(amount, this);
  }

  whole(units: bigint): Exact {
    return fromBaseUnits(units, this.decimals);
  }

  text(units: bigint): string {
    return `${String(this.whole(units))} ${this.symbol}`;
  }
}
