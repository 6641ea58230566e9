/** The least and the greatest that something can be. */
export interface Bounds<Value = number> {
  readonly lower: Value;
  readonly upper: Value;
}
