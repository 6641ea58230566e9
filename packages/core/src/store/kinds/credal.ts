import { CredalSet } from "../../credal/credal-set.js";

export const CREDAL_KINDS = [CredalSet];
