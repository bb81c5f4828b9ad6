/** kdljs types only its `parse`, which gives no positions. Its lexer and parser are exported beside it. */
declare module "kdljs/src/parser/kdl.js" {
  import { EmbeddedActionsParser, type Lexer } from "chevrotain";

  export const lexer: Lexer;

  export class KdlParser extends EmbeddedActionsParser {
    constructor();
    document(): unknown;
  }
}

declare module "kdljs/src/parser/tokens.js" {
  import type { TokenType } from "chevrotain";

  export const Boolean: TokenType;
  export const WhiteSpace: TokenType;
}
