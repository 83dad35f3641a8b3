// Where the cards of the forest stand, and the routes of the arrows between them.
//
// Every agent stands under its delegate, and the picture grows downward, never sideways. So trees
// are set in lines as words are, and so are the delegators of one agent, with a trunk on the left
// that leads up to it. A long chain is folded to and fro.

const GAP = 10;
const MARGIN = 14;
export const ARROW_ROOM = 32;
const INDENT = 16; // for a trunk, or the arrow that closes a cycle
const LONG_CHAIN = 7;

/** A part of the picture. Its first row of cards is centred on y = 0. */
class Block {
  width = 0;
  height = 0;
  /** @type {Layout["points"]} */
  points = new Map();
  /** @type {Layout["routes"]} */
  routes = new Map();

  /** @param {Block} part @param {number} left @param {number} top */
  add(part, left, top) {
    const moved = (/** @type {Point} */ { x, y }) => ({ x: x + left, y: y + top });
    for (const [agent, point] of part.points) this.points.set(agent, moved(point));
    for (const [agent, { to, corners }] of part.routes) {
      this.routes.set(agent, { to, corners: corners.map(moved) });
    }
    this.width = Math.max(this.width, left + part.width);
    this.height = Math.max(this.height, top + part.height);
    return this;
  }

  /** Put blocks side by side, below all that is here. @param {Block[]} line */
  addLine(line, left = 0) {
    const top = this.height;
    let right = left;
    for (const part of line) {
      this.add(part, right, top);
      right += part.width;
    }
    return this;
  }

  /** @param {number} agent */
  at(agent) {
    return /** @type {Point} */ (this.points.get(agent));
  }
}

/**
 * @param {Outline} outline @param {number} room The width that needs no scrolling.
 * @param {Size} card
 * @returns {Layout}
 */
export function arrange({ roots, delegators, cycles }, room, card) {
  const [column, row] = [card.width + GAP, card.height + ARROW_ROOM];
  const closing = new Map(cycles);
  const cycleEnds = new Set(closing.values());

  /** @param {number} agent */
  function single(agent) {
    const block = Object.assign(new Block(), { width: column, height: row });
    block.points.set(agent, { x: column / 2, y: 0 });
    return block;
  }

  /** The agent with all who are under it. @param {number} agent @param {number} width */
  function tree(agent, width) {
    const chain = [agent];
    for (let last = agent; delegators[last].length === 1 && !cycleEnds.has(last); ) {
      [last] = delegators[last];
      chain.push(last);
    }
    return chain.length < LONG_CHAIN ? branched(agent, width) : folded(chain, width);
  }

  /** @param {number} agent @param {number} width @returns {Block} */
  function branched(agent, width) {
    const below = delegators[agent];
    if (!below.length) return single(agent);
    const inner = below.length > 1 ? width - INDENT : width;
    const branches = below.map((delegator) => tree(delegator, inner));
    const lines = wrapped(branches, inner);
    const block = Object.assign(new Block(), { height: row });
    for (const line of lines) block.addLine(line, lines.length > 1 ? INDENT : 0);
    const [first, last] = [below[0], below[lines[0].length - 1]].map((one) => block.at(one).x);
    block.add(single(agent), (first + last - column) / 2, 0);
    for (const delegator of below) leadUp(block, delegator, agent);
    return block;
  }

  /** @param {number[]} chain @param {number} width @returns {Block} */
  function folded(chain, width) {
    const stride = card.width + ARROW_ROOM;
    const across = 1 + Math.max(0, Math.floor((width - column) / stride));
    const block = new Block();
    const [beforeLast, last] = chain.slice(-2);
    chain.slice(0, -1).forEach((agent, rank) => {
      const [line, place] = [Math.floor(rank / across), rank % across];
      block.add(single(agent), (line % 2 ? across - 1 - place : place) * stride, line * row);
      if (place) leadAcross(block, agent, chain[rank - 1]);
      else if (rank) leadUp(block, agent, chain[rank - 1]);
    });
    const rest = branched(last, width);
    const under = Math.min(block.at(beforeLast).x - rest.at(last).x, width - rest.width);
    block.addLine([rest], Math.max(0, under));
    leadUp(block, last, beforeLast);
    return block;
  }

  /** @param {Block} block @param {number} from @param {number} to */
  function leadUp(block, from, to) {
    const [start, end] = [block.at(from), block.at(to)];
    const [own, highest] = [start.y, end.y + row].map((y) => y - card.height / 2 - ARROW_ROOM / 3);
    const trunk = start.y - end.y > row ? INDENT / 2 : end.x;
    const corners = [
      { x: start.x, y: start.y - card.height / 2 },
      { x: start.x, y: own },
      { x: trunk, y: own },
      { x: trunk, y: highest },
      { x: end.x, y: highest },
      { x: end.x, y: end.y + card.height / 2 },
    ];
    block.routes.set(from, { to, corners });
  }

  /** @param {Block} block @param {number} from @param {number} to */
  function leadAcross(block, from, to) {
    const [start, end] = [block.at(from), block.at(to)];
    const half = (Math.sign(end.x - start.x) * card.width) / 2;
    const corners = [start.x + half, end.x - half].map((x) => ({ x, y: start.y }));
    block.routes.set(from, { to, corners });
  }

  /** A root's tree, with the arrow that closes its cycle. @param {number} root @param {number} width */
  function whole(root, width) {
    const to = closing.get(root);
    if (to === undefined) return tree(root, width);
    const aside = INDENT + GAP;
    const block = new Block().add(tree(root, width - aside), aside, 0);
    const [start, end] = [root, to].map((agent) => block.at(agent));
    const corners = [
      { x: start.x - card.width / 2, y: start.y },
      { x: GAP, y: start.y },
      { x: GAP, y: end.y },
      { x: end.x - card.width / 2, y: end.y },
    ];
    block.routes.set(root, { to, corners });
    return block;
  }

  const width = room - GAP;
  const trees = roots.map((root) => whole(root, width));
  const all = new Block();
  for (const line of wrapped(gathered(trees, width, row), width)) all.addLine(line);
  const left = Math.max(GAP / 2, (room - all.width) / 2);
  const { points, routes } = new Block().add(all, left, MARGIN + card.height / 2);
  const height = all.height + MARGIN; // with room under the last row, for an arrow within it
  return { points, routes, card, width: Math.max(room, all.width + GAP), height };
}

/** Blocks in order, as many to a line as fit. @param {Block[]} blocks @param {number} width */
function wrapped(blocks, width) {
  /** @type {Block[][]} */
  const lines = [];
  let free = 0;
  for (const block of blocks) {
    if (block.width > free) {
      lines.push([]);
      free = width;
    }
    lines[lines.length - 1].push(block);
    free -= block.width;
  }
  return lines;
}

/**
 * The same blocks, with the first lone cards made one that fills the space beside the last trees.
 * @param {Block[]} blocks @param {number} width @param {number} row
 */
function gathered(blocks, width, row) {
  const start = blocks.findIndex((block) => block.points.size === 1);
  if (start < 1) return blocks;
  const beside = new Block().addLine(wrapped(blocks.slice(0, start), width).at(-1) ?? []);
  const across = Math.floor((width - beside.width) / blocks[start].width);
  const most = start + across * Math.round(beside.height / row);
  let end = start;
  while (end < most && blocks[end]?.points.size === 1) end += 1;
  const grid = new Block();
  for (const line of wrapped(blocks.slice(start, end), width - beside.width)) grid.addLine(line);
  return [...blocks.slice(0, start), grid, ...blocks.slice(end)];
}
