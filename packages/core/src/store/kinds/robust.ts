import { OrthogonalSelection } from "../../bayes/selection/orthogonal.js";
import { VariableSelection } from "../../bayes/selection/selection.js";
import { FuzzyMixture } from "../../learners/fuzzy/model.js";

export const ROBUST_KINDS = [FuzzyMixture, OrthogonalSelection, VariableSelection];
