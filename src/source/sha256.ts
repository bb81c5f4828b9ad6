/** In hex. Node's crypto is loaded at the first use, as most commands need none. */
export const sha256 = (data: string | Buffer): string => process.getBuiltinModule("node:crypto").hash("sha256", data);
