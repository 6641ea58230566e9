import { ConstrainedInference } from "../../dempster/constrained.js";
import { DempsterInference } from "../../dempster/inference.js";
import { MassFunction } from "../../dempster/mass.js";
import { Polytope } from "../../dempster/polytope.js";

export const DEMPSTER_KINDS = [ConstrainedInference, DempsterInference, MassFunction, Polytope];
