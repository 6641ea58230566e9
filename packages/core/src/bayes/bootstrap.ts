import type { BatchDistribution } from "../distributions/batch.js";
import type { HasMoments } from "../distributions/distribution.js";
import { empiricalDistribution } from "../distributions/empirical.js";
import { type VarianceSplit, varianceSplit } from "../distributions/ensemble.js";
import { stackMembers } from "../distributions/members.js";
import type { FitOptions, Learner, Regressor } from "../learners/learner.js";
import { fitOnRows, readAnyTraining, type Targets } from "../learners/subsets.js";
import { LeewayError } from "../runtime/errors.js";
import { type Features, type FeaturesLike, type Schema, toFeatures } from "../runtime/features.js";
import { Fitted } from "../runtime/fitted.js";
import { integer, isObject, readOptions, seed, withMethods } from "../runtime/options.js";
import { deriveSeed, uniforms } from "../runtime/random.js";
import { spread } from "../runtime/spread.js";

export interface BootstrapOptions {
  /** How many resamples to fit; 200 by default. */
  members?: number;
  seed?: number;
}

/** One model for each resample. It can be saved if its members can. */
export class BootstrapModel<Member = Regressor> extends Fitted<{ schema: Schema; members: readonly Member[] }> {
  static readonly kind = "bootstrap";

  /** They were fitted on encoded rows; {@link map} encodes new rows for them. */
  get members(): readonly Member[] {
    return [...this.state.members];
  }

  /** What `answer` makes of each member and the encoded rows. */
  map<Answer>(x: FeaturesLike, answer: (member: Member, x: Features) => Answer): Answer[] {
    const features = toFeatures(this.state.schema, x);
    return this.state.members.map((member) => answer(member, features));
  }

  /** The members' mean prediction, which is bagging. */
  predict(this: BootstrapModel<Regressor>, x: FeaturesLike): Float64Array {
    return this.meanDistribution(x).mean();
  }

  /** The members' predictions. Its quantiles bound the regression function, not an outcome, and ignore bias. */
  meanDistribution(this: BootstrapModel<Regressor>, x: FeaturesLike): BatchDistribution {
    const { schema, members } = this.state;
    requireMethod(members[0], "predict");
    const features = toFeatures(schema, x);
    return empiricalDistribution({ samples: stackMembers(members, features.rows, (model) => model.predict(features)) });
  }

  /** For members that predict distributions. */
  varianceSplit(this: BootstrapModel<{ distribution(x: Features): HasMoments }>, x: FeaturesLike): VarianceSplit {
    requireMethod(this.state.members[0], "distribution");
    return varianceSplit(this.map(x, (member, features) => member.distribution(features)));
  }
}

function requireMethod(member: unknown, name: string): void {
  if (isObject(member) && typeof member[name] === "function") return;
  throw new LeewayError("unsupported", `This needs members with ${name}(). Use map() to read other models.`);
}

/**
 * Refits any learner on rows drawn with replacement (Efron, "Bootstrap methods: another look at the jackknife").
 * Drawn rows keep their `weight`, and rows of weight 0 are never drawn.
 * @example
 * bootstrap(leastSquares()).fit(x, y).meanDistribution(fresh).quantiles([0.05, 0.95]);
 */
export function bootstrap<Member>(
  learner: Learner<Member, never>,
  options?: BootstrapOptions,
): { fit(x: FeaturesLike, y: Targets, options?: FitOptions): BootstrapModel<Member> } {
  withMethods("fit")(learner, "learner");
  const settings = readOptions("bootstrap", options, { members: integer({ min: 1, max: 100_000 }, 200), seed });
  return {
    fit(x, y, fitOptions) {
      const training = readAnyTraining(x, y, fitOptions);
      const { weight, schema, progress } = training;
      const root = training.seed ?? settings.seed;
      const pool = new Uint32Array(training.x.rows).map((_, row) => row).filter((row) => weight[row] !== 0);
      const members = spread(settings.members, progress, (member) => {
        const rows = Uint32Array.from(
          uniforms(pool.length, root, member),
          (draw) => pool[Math.floor(draw * pool.length)],
        );
        return fitOnRows(learner, training, rows, deriveSeed(root, member));
      });
      return new BootstrapModel({ schema, members });
    },
  };
}
