// Which parts of the map are written on, so that no name covers another.

/** Pixels are counted in squares of this size. */
const SQUARE = 8;

/** @typedef {import("./tiles.js").Position} Position */

export class Space {
  /** @type {Set<string>} */
  #taken = new Set();

  /**
   * Takes the room for a line of text if all of it is free, and says whether it was.
   * @param {Position} middle
   * @param {number} width
   */
  claim({ x, y }, width, radians = 0) {
    const [right, down] = [Math.cos(radians), Math.sin(radians)];
    const squares = [];
    for (let along = -width / 2; along <= width / 2; along += SQUARE / 2) {
      for (const aside of [-SQUARE, 0, SQUARE]) {
        squares.push(squareAt(x + along * right - aside * down, y + along * down + aside * right));
      }
    }
    if (squares.some((square) => this.#taken.has(square))) return false;
    for (const square of squares) this.#taken.add(square);
    return true;
  }

  /**
   * Takes the room under a line, whatever else is there.
   * @param {Position[]} path
   */
  claimPath(path) {
    for (const [index, end] of path.entries()) {
      const start = path[index - 1] ?? end;
      // A piece that is longer than this lies mostly out of sight.
      const steps = Math.min(500, Math.ceil(distance(start, end) / SQUARE));
      for (let step = 0; step < steps; step++) {
        const share = step / steps;
        this.#taken.add(squareAt(start.x + (end.x - start.x) * share, start.y + (end.y - start.y) * share));
      }
    }
  }
}

/**
 * @param {Position} one
 * @param {Position} other
 */
export function distance(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y);
}

/**
 * @param {number} x
 * @param {number} y
 */
function squareAt(x, y) {
  return `${Math.floor(x / SQUARE)},${Math.floor(y / SQUARE)}`;
}
