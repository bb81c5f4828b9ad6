export { EnvHttpProxyAgent, Pool } from "undici";
