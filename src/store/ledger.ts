import {
  type Ledger,
  type Payment,
  type PaymentRecord,
  type Sender,
  type SenderLock,
  StaleRecord,
  type Transaction,
} from "../model/host/ledger.ts";
import type { RunOutcome } from "../model/outcome.ts";
import { Failure } from "../source/errors.ts";
import { awaitLock, type Lease } from "./locks.ts";
import { Records } from "./records.ts";
import { storeFollowUp } from "./runs/follow-ups.ts";
import type { Change, Store } from "./store.ts";

const LEASE = 30_000;

/** By run and step. None expires: a run can be resumed for as long as it is unfinished. */
const paymentsIn = (store: Store): Records => new Records(store, "payment");

const senderKey = ({ chainId, from }: Sender): string => `${chainId}/${from}/`;

const transactionKey = (transaction: Transaction): string =>
  senderKey(transaction) + String(transaction.nonce).padStart(16, "0");

const write = (payment: Payment): string =>
  JSON.stringify(payment, (_, value: unknown) => (typeof value === "bigint" ? { $int: String(value) } : value));

const read = (text: string): Payment =>
  JSON.parse(text, (_, value) => (typeof value?.$int === "string" ? BigInt(value.$int) : value)) as Payment;

/** `fenceOf` gives the expectations that hold for as long as a run is this process's. */
export function storedLedger(store: Store, fenceOf: (runId: string) => readonly Change[]): Ledger {
  const payments = paymentsIn(store);
  const unsettled = new Records(store, "unsettled");
  const leases = new WeakMap<SenderLock, Lease>();

  async function open(runId: string, step: string): Promise<PaymentRecord> {
    const key = `${runId}/${step}`;
    let text = await payments.get(key);
    if (text !== undefined) {
      // Whoever recorded it may not have lived to see it reach the disk.
      await store.flush();
      text = await payments.get(key);
    }
    let current = text === undefined ? undefined : read(text);
    /** Of two processes that both believe that they have the step, only one can ever record. */
    async function save(payment: Payment, alongside: readonly Change[]): Promise<void> {
      const next = write(payment);
      if (!(await store.commit([...payments.swapping(key, text, next), ...alongside]))) throw await refusalFor(runId);
      [text, current] = [next, payment];
    }
    return {
      get payment() {
        return current;
      },
      async add(payment, signed, lock) {
        await requireSafety(store);
        const { chainId, from, nonce, versions, confirmations } = signed;
        const entry = JSON.stringify({ chainId, from, nonce, versions, confirmations } satisfies Transaction);
        const lease = lock && leases.get(lock);
        const fences = [...fenceOf(runId), ...(lease ? [lease.held] : [])];
        await save(payment, [...fences, unsettled.setting(transactionKey(signed), entry)]);
        await store.flush();
        // A store that crashed before the flush was over may have come back without it.
        if ((await payments.get(key)) !== text) throw await refusalFor(runId);
      },
      settle: (payment, settled) => save(payment, [unsettled.setting(transactionKey(settled), undefined)]),
      followUp: (followUp) => storeFollowUp(store, runId, step, followUp),
    };
  }

  /** A lock can lapse, and a record be lost, while the run stays this process's: in a long outage, or in a crash. */
  async function refusalFor(runId: string): Promise<Error> {
    const fence = fenceOf(runId);
    if (fence.length > 0 && (await store.commit(fence))) return new StaleRecord();
    return new Failure("another process has taken over the sender or the step, so nothing more was sent");
  }

  async function lock(sender: Sender, signal: AbortSignal): Promise<SenderLock> {
    const lease = await awaitLock(store, `sender/${senderKey(sender)}`, LEASE, signal);
    // A lease that lapses is found out by the next commit, which it refuses.
    const renewal = setInterval(() => void lease.renew().catch(() => {}), LEASE / 3).unref();
    const held: SenderLock = {
      async release() {
        clearInterval(renewal);
        await lease.release().catch(() => {});
      },
    };
    leases.set(held, lease);
    try {
      // The new holder sends these again, and the last may have died before they were on disk.
      if ((await unsettled.list(senderKey(sender))).length > 0) await store.flush();
      return held;
    } catch (error) {
      await held.release();
      throw error;
    }
  }

  return {
    open,
    lock,
    unsettled: async (sender) =>
      (await unsettled.list(senderKey(sender))).map(({ value }) => JSON.parse(value) as Transaction),
    strike: (transaction) => unsettled.set(transactionKey(transaction), undefined),
  };
}

/** A store that forgot a transaction would have it paid again. */
async function requireSafety(store: Store): Promise<void> {
  const risks = await store.risks();
  if (risks.length > 0) throw new Failure(`nothing was sent, as its record could be lost: ${risks.join("; ")}`);
}

/** Whoever reads that a run has failed will want to run it again, and must first learn what it has paid. */
export async function withTransactions(store: Store, runId: string, outcome: RunOutcome): Promise<RunOutcome> {
  const [error, ...others] = outcome.errors;
  const legs = (await paymentsIn(store).list(`${runId}/`)).flatMap(({ value }) => read(value).legs);
  if (!error || legs.length === 0) return outcome;
  const sent = legs.flatMap(({ name, versions, dead }) =>
    versions.map(({ hash }) => `${name} ${hash}${dead ? ` (${dead})` : ""}`),
  );
  const advice =
    outcome.status === "failed" ? `. A new run would pay again; \`wflow runs resume ${runId}\` does not` : "";
  const message = `${error.message}. This run has sent: ${sent.join(", ")}${advice}`;
  return { ...outcome, errors: [{ ...error, message }, ...others] };
}
