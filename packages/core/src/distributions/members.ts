import { type Matrix, toVector } from "../runtime/arrays.js";
import { checkRoom } from "./parameters.js";

/** A column for each member, checked because a member may be the user's own. */
export function stackMembers<Member>(
  members: readonly Member[],
  rows: number,
  answer: (member: Member) => unknown,
): Matrix {
  const columns = members.length;
  checkRoom(rows, columns);
  const data = new Float64Array(rows * columns);
  members.forEach((member, column) => {
    const values = toVector(`The answer of member ${column}`, answer(member), rows);
    for (let row = 0; row < rows; row++) data[row * columns + column] = values[row];
  });
  return { data, rows, columns };
}
