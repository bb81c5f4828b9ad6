declare module "x11/lib/keysyms.js" {
  /** By the name of the C constant, such as `XK_Return`. */
  const keysyms: Readonly<Record<string, { readonly code: number; readonly description: string | null } | number>>;
  export default keysyms;
}
