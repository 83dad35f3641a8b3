// Where the cards of the forest stand, and the paths of the arrows between them.

/** @typedef {{x: number, y: number}} Point The centre of a card. */
/** @typedef {{points: Map<number, Point>, card: {width: number, height: number}, width: number, height: number}} Layout */

const GAP = 10;
const BAND_GAP = 28;
const MARGIN = 14;
const NARROWEST = 66;
const ARROW_ROOM = 36;

/**
 * Set the trees side by side in bands, as words are set in lines.
 * @param {Tree[]} trees @param {number} room The width that needs no scrolling.
 * @param {{width: number, height: number}} wanted The size of a card, if there is room.
 * @returns {Layout}
 */
export function arrange(trees, room, wanted) {
  const widest = Math.max(...trees.map((tree) => tree.columns));
  const fitting = Math.floor((room - 2 * MARGIN) / widest) - GAP;
  const card = { ...wanted, width: Math.max(NARROWEST, Math.min(wanted.width, fitting)) };
  const [column, row] = [card.width + GAP, card.height + ARROW_ROOM];
  const width = Math.max(room, widest * column + 2 * MARGIN);
  const points = new Map();
  let top = MARGIN;
  for (const band of bands(trees, (room - 2 * MARGIN) / column)) {
    const taken = column * band.reduce((sum, tree) => sum + tree.columns, 0);
    let left = Math.max(MARGIN, (room - taken) / 2);
    for (const tree of band) {
      for (const [agent, x, y] of tree.places) {
        points.set(agent, { x: left + (x + 0.5) * column, y: top + y * row + card.height / 2 });
      }
      left += tree.columns * column;
    }
    top += Math.max(...band.map((tree) => tree.rows)) * row - ARROW_ROOM + BAND_GAP;
  }
  return { points, card, width, height: top - BAND_GAP + MARGIN };
}

/** @param {Tree[]} trees @param {number} columns */
function bands(trees, columns) {
  /** @type {Tree[][]} */
  const found = [];
  let free = 0;
  for (const tree of trees) {
    if (tree.columns > free) {
      found.push([]);
      free = columns;
    }
    found[found.length - 1].push(tree);
    free -= tree.columns;
  }
  return found;
}

/**
 * The path from one card's edge to another's.
 * @param {Point} from @param {Point} to @param {Layout["card"]} card
 * @param {boolean} closesCycle Whether it does so if it points down. A cycle has room on its left.
 */
export function arrowPath(from, to, card, closesCycle) {
  if (Math.abs(from.y - to.y - card.height - ARROW_ROOM) < 1) {
    const [start, end] = [from.y - card.height / 2, to.y + card.height / 2 + 1];
    const middle = start - ARROW_ROOM / 3;
    const rise = `C${from.x} ${middle} ${from.x} ${middle} ${nearer(from.x, to.x)} ${middle}`;
    const turn = `L${nearer(to.x, from.x)} ${middle} Q${to.x} ${middle} ${to.x} ${middle - 8}`;
    return `M${from.x} ${start} ${rise} ${turn} L${to.x} ${end}`;
  }
  if (to.y > from.y && closesCycle) {
    const [start, end] = [from.x - card.width / 2, to.x - card.width / 2];
    const outside = Math.min(start, end) - card.width / 2;
    return `M${start} ${from.y} C${outside} ${from.y} ${outside} ${to.y} ${end - 1} ${to.y}`;
  }
  // Any other arrow bows out sideways, so that it hides none of the others.
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const bow = (0.9 * Math.min(card.width, 90)) / length;
  const bend = {
    x: (from.x + to.x) / 2 + (to.y - from.y) * bow,
    y: (from.y + to.y) / 2 - (to.x - from.x) * bow,
  };
  bend.y = Math.max(bend.y, -MARGIN);
  const [start, end] = [edge(from, bend, card), edge(to, bend, card)];
  return `M${start.x} ${start.y} Q${bend.x} ${bend.y} ${end.x} ${end.y}`;
}

/** A corner's radius from `x`, towards `goal`. @param {number} x @param {number} goal */
function nearer(x, goal) {
  return x + Math.sign(goal - x) * 8;
}

/** @param {Point} centre @param {Point} towards @param {Layout["card"]} card */
function edge(centre, towards, card) {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const reach = 1 / Math.max(Math.abs(dx) / (card.width / 2), Math.abs(dy) / (card.height / 2));
  return { x: centre.x + dx * reach, y: centre.y + dy * reach };
}
