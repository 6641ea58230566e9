import { Clustering } from "../../learners/neighbors/k-means.js";
import { KnnClassifierModel, KnnModel } from "../../learners/neighbors/knn.js";
import { KnnIndex } from "../../learners/neighbors/search.js";

export const NEIGHBOR_KINDS = [Clustering, KnnClassifierModel, KnnIndex, KnnModel];
