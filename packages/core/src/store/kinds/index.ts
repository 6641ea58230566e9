import type { FittedClass } from "../../runtime/fitted.js";
import { CONFORMAL_KINDS } from "./conformal.js";
import { TREE_KINDS } from "./trees.js";

/** Every class that `load` can rebuild. */
export const KINDS: readonly FittedClass[] = [...CONFORMAL_KINDS, ...TREE_KINDS];
