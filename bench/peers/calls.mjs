// So many requests with undici, one after another: node calls.mjs ORIGIN COUNT
import { request } from "undici";

const [origin, count] = process.argv.slice(2);
let answer;
for (let call = 0; call < Number(count); call++) answer = await (await request(`${origin}/${call}`)).body.json();
console.log(JSON.stringify(answer));
