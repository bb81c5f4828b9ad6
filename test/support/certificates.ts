import { execFileSync } from "node:child_process";

export interface Identity {
  cert: string;
  key: string;
}

/** A fresh self-signed certificate, which is therefore its own authority. Needs `openssl`. */
export function selfSigned(name: string, hosts = "IP:127.0.0.1,DNS:localhost"): Identity {
  const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -keyout -".split(" ");
  const pem = execFileSync("openssl", [...options, "-subj", `/CN=${name}`, "-addext", `subjectAltName=${hosts}`], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const split = pem.indexOf("-----BEGIN CERTIFICATE");
  return { key: pem.slice(0, split), cert: pem.slice(split) };
}
