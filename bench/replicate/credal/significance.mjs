// Tests for comparing classifiers over folds and data sets (Demšar, "Statistical comparisons of classifiers").

import { chiSquaredDistributionTable, cumulativeStdNormalProbability, tTest } from "simple-statistics";
import { mean } from "../../support/random.mjs";

/** Rank 1 is the least; ties share their mean rank. */
function ranks(values) {
  const countOf = (accepts) => values.filter(accepts).length;
  return values.map((value) => countOf((other) => other < value) + (countOf((other) => other === value) + 1) / 2);
}

/** The two-sided p-value of Wilcoxon's signed-rank test, by the normal approximation. */
export function signedRankTest(differences) {
  const changed = differences.filter((difference) => difference !== 0);
  const ranked = ranks(changed.map(Math.abs));
  const signed = ranked.reduce((total, rank, i) => total + Math.sign(changed[i]) * rank, 0);
  return changed.length === 0 ? 1 : 2 * cumulativeStdNormalProbability(-Math.abs(signed) / Math.hypot(...ranked));
}

/** Whether the differences over ten folds are significant at 5% by the paired t-test. */
export function differsOverTenFolds(differences) {
  return Math.abs(tTest(differences, 0)) > 2.262;
}

const NEMENYI = { 2: 1.96, 3: 2.343, 4: 2.569, 5: 2.728 };

/** Friedman's test at 5% on a row of scores for each data set, with Nemenyi's critical difference of mean ranks. */
export function friedmanTest(scores) {
  const [sets, methods] = [scores.length, scores[0].length];
  const ranked = scores.map((row) => ranks(row.map((score) => -score)));
  const meanRanks = scores[0].map((_, j) => mean(ranked.map((row) => row[j])));
  const statistic = ((12 * sets) / (methods + 1)) * mean(meanRanks.map((rank) => (rank - (methods + 1) / 2) ** 2));
  return {
    meanRanks,
    differs: statistic > chiSquaredDistributionTable[methods - 1][0.05],
    criticalDifference: NEMENYI[methods] * Math.sqrt((methods * (methods + 1)) / (6 * sets)),
  };
}
