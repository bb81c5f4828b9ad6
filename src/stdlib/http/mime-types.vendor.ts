export { lookup as mediaTypeOf } from "mime-types";
