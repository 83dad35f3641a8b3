// What is wrong with the picture of the forest, as the browser has laid it out.
() => {
  const frame = document.querySelector(".frame"),
    flaws = [];
  const origin = document.querySelector(".board").getBoundingClientRect();
  const cards = [...document.querySelectorAll(".card")];
  const boxes = cards.map((card) => card.getBoundingClientRect());
  const covers =
    ({ x, y }, slack) =>
    (box) =>
      Math.abs(origin.x + x - box.x - box.width / 2) < box.width / 2 + slack &&
      Math.abs(origin.y + y - box.y - box.height / 2) < box.height / 2 + slack;
  if (frame.scrollWidth > frame.clientWidth) flaws.push("it scrolls sideways");
  cards.forEach((card, k) => {
    const one = boxes[k];
    const meets = (box) =>
      box.left < one.right && one.left < box.right && box.top < one.bottom && one.top < box.bottom;
    if (boxes.filter(meets).length > 1) flaws.push(`${card.title}: overlaps`);
    if (card.scrollWidth > card.clientWidth) flaws.push(`${card.title}: does not fit`);
  });
  for (const path of document.querySelectorAll("path.delegation")) {
    const length = path.getTotalLength();
    const [from, to] = [0, length].map(
      (at) => cards[boxes.findIndex(covers(path.getPointAtLength(at), 2))],
    );
    if (!to?.title.startsWith(`${from?.title.split("delegates to ")[1]} `))
      flaws.push(`${from?.title}: astray`);
    for (let at = 0; at < length; at += 30) {
      if (boxes.some(covers(path.getPointAtLength(at), -2))) flaws.push(`${from.title}: crosses`);
    }
  }
  return flaws;
};
