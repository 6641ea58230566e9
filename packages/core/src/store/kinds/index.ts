import type { FittedClass } from "../../runtime/fitted.js";
import { CONFORMAL_KINDS } from "./conformal.js";

/** Every class that `load` can rebuild. */
export const KINDS: readonly FittedClass[] = [...CONFORMAL_KINDS];
