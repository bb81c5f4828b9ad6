import type net from "node:net";
import { Readable } from "node:stream";
import zlib from "node:zlib";
import { describe, expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { hasRig } from "../support/rigs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { oneAction, rawServer, runAction } from "./support.ts";

const MEBIBYTE = 1024 * 1024;
const MOST_MEMORY = 350 * MEBIBYTE;

function endless(headers: string, piece: string) {
  function* pieces() {
    yield `HTTP/1.1 200 OK\r\n${headers}\r\n\r\n`;
    for (const bytes = Buffer.from(piece); ;) yield bytes;
  }
  return (socket: net.Socket) => Readable.from(pieces()).pipe(socket);
}

function packed(encoding: string, pack: (zeros: Buffer) => Buffer) {
  return (socket: net.Socket) => {
    socket.write(`HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-encoding: ${encoding}\r\n\r\n`);
    socket.end(pack(Buffer.alloc(MEBIBYTE)));
  };
}

const fourGibibytes = (zeros: Buffer) => Buffer.concat(Array(4096).fill(zlib.gzipSync(zeros)));
const hundredfold = (zeros: Buffer) => Buffer.alloc(100 * zeros.length);
const QUICKLY = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 1 } };

describe.skipIf(!hasRig({ "/usr/bin/time": "time" }))("an answer past the limit is refused in little memory", () => {
  test.each([
    ["with no end", endless("connection: close", "x".repeat(65_536)), 64],
    ["a byte a chunk", endless("transfer-encoding: chunked", "1\r\nx\r\n".repeat(10_000)), 4],
    ["in gzip", packed("gzip", fourGibibytes), 64],
    ["in gzip twice", packed("gzip, gzip", (zeros) => zlib.gzipSync(fourGibibytes(zeros))), 64],
    ["in Brotli", packed("br", (zeros) => zlib.brotliCompressSync(hundredfold(zeros), QUICKLY)), 64],
    ["in Zstandard", packed("zstd", (zeros) => zlib.zstdCompressSync(hundredfold(zeros))), 64],
  ])("%s", async (_, answer, limit) => {
    const url = `http://127.0.0.1:${await rawServer(answer)}`;
    const box = new Sandbox({ "wf.json": oneAction("core.http_request", { method: "GET", url, timeout: 60 }) });
    const flags = limit === 64 ? "" : `--max-value ${limit * MEBIBYTE}`;
    const { status, stderr } = await box.bash(`/usr/bin/time -q -f %M -o peak wflow run wf.json ${flags}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`larger than the limit of ${limit} MiB`)]);
    expect(Number(box.read("peak")) * 1024).toBeLessThan(MOST_MEMORY);
  });
});

test("the pages of a listing count together", async () => {
  const { url, requests } = await startHttpServer((_, response) => answerJson(response, ["x".repeat(2000)]));
  const args = { method: "GET", url, stop_condition: "lambda r: False", next_request: "lambda r: {}" };
  const { stderr } = await runAction("core.http_paginate", args, {}, ["--max-value", "5000"]);
  expect(stderr).toContain("larger than the limit of 5,000 bytes");
  expect(requests).toHaveLength(3);
});
