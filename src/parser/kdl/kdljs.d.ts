/** kdljs types only its `parse`, which gives no positions. Its lexer and parser are exported beside it. */
declare module "kdljs/src/parser/kdl.js" {
  import { EmbeddedActionsParser, type IMultiModeLexerDefinition, type IRecognitionException } from "chevrotain";

  export const lexer: { readonly lexerDefinition: IMultiModeLexerDefinition };

  export class KdlParser extends EmbeddedActionsParser {
    /** Chevrotain's own: the index of the last token taken. */
    protected currIdx: number;
    protected SAVE_ERROR(error: IRecognitionException): IRecognitionException;
    constructor();
    document(): unknown;
    nodeChildren(): unknown;
  }
}

declare module "kdljs/src/parser/tokens.js" {
  import type { TokenType } from "chevrotain";

  export const BlockComment: TokenType;
  export const Boolean: TokenType;
  export const Identifier: TokenType;
  export const LeftBrace: TokenType;

  export const MultiLineCommentContent: TokenType;
  export const MultiLineOpenQuote: TokenType;
  export const MultiLineRawString: TokenType;
  export const NewLine: TokenType;
  export const OpenQuote: TokenType;
  export const WhiteSpace: TokenType;
}
