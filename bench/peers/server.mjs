// Bare node:http on loopback. It quotes an order that is posted, and answers anything else with its path.
import http from "node:http";
import { quote } from "./quote.mjs";

http
  .createServer((request, response) => {
    let body = "";
    request.setEncoding("utf8").on("data", (piece) => (body += piece));
    request.on("end", () => {
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify(body ? quote(JSON.parse(body)) : { path: request.url }));
    });
  })
  .listen(Number(process.argv[2]), "127.0.0.1");
