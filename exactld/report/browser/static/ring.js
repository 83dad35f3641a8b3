// A network's cards in a ring, so that every edge runs through the open middle.

const GAP = 26;
const MARGIN = 16;
const STEPS = 720;

/**
 * The ring is as wide as the room allows, and as tall as it must be for no two cards to touch.
 * @param {number[]} order The agents, clockwise from the top.
 * @param {number} room @param {Size} card
 * @returns {Layout}
 */
export function inRing(order, room, card) {
  const wanted = Math.max(card.width, (order.length * (card.width + GAP)) / 4.5);
  const across = Math.max(0, Math.min(wanted, (room - card.width) / 2 - MARGIN));
  let up = order.length > 1 ? Math.max(card.height, Math.min(across, 12 * order.length + 60)) : 0;
  let places = around(order.length, across, up, card);
  while (touch(places, card) && up < order.length * card.height) {
    up *= 1.06;
    places = around(order.length, across, up, card);
  }
  const centre = { x: room / 2, y: up + card.height / 2 + MARGIN };
  const points = new Map(
    order.map((agent, seat) => {
      const { x, y } = places[seat];
      return [agent, { x: centre.x + x, y: centre.y + y }];
    }),
  );
  const lowest = Math.max(...places.map(({ y }) => y));
  const height = centre.y + lowest + card.height / 2 + MARGIN;
  return { points, routes: new Map(), card, centre, width: room, height };
}

/**
 * Points on an ellipse, evenly apart as counted in cards.
 * @param {number} count @param {number} across @param {number} up @param {Size} card
 */
function around(count, across, up, card) {
  const outline = Array.from({ length: STEPS + 1 }, (_, step) => {
    const angle = (2 * Math.PI * step) / STEPS;
    // Squarer than an ellipse, or the two sides of a narrow ring would meet near its ends.
    const side = Math.sign(Math.sin(angle)) * Math.abs(Math.sin(angle)) ** (across < up ? 0.5 : 1);
    return { x: across * side, y: -up * Math.cos(angle) };
  });
  const lengths = [0];
  for (let step = 1; step <= STEPS; step++) {
    lengths.push(lengths[step - 1] + apart(outline[step], outline[step - 1], card));
  }
  return Array.from({ length: count }, (_, seat) => {
    const wanted = (lengths[STEPS] * seat) / count;
    return outline[lengths.findIndex((length) => length >= wanted)];
  });
}

/** @param {Point} one @param {Point} other @param {Size} card */
function apart(one, other, card) {
  const [dx, dy] = [Math.abs(one.x - other.x), Math.abs(one.y - other.y)];
  return Math.max(dx / (card.width + GAP), dy / (card.height + GAP));
}

/** @param {Point[]} places @param {Size} card */
function touch(places, card) {
  return places.some((one, k) => places.slice(0, k).some((other) => apart(one, other, card) < 1));
}
