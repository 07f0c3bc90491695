// The items of a list, also one that loads or recycles its rows as it is scrolled.

function itemOf(element) {
  return { text: wholeText(element).trim(), attributes: READERS.attributes(element), html: wholeHtml(element), base: element.baseURI };
}

const items = ({ selector, limit }) => select(selector, document).slice(0, limit).map(itemOf);

let collected;

// Rows that read the same are told apart only while they are on the page together.
function newItems({ selector, restart }) {
  if (restart || !collected) collected = new Map();
  const onPage = new Map();
  const fresh = [];
  for (const element of select(selector, document)) {
    const targets = [element, ...byCss('[href],[src]', element)];
    const key = [wholeText(element), ...targets.map((one) => one.getAttribute('href') ?? one.getAttribute('src'))].join('\n');
    const count = (onPage.get(key) ?? 0) + 1;
    onPage.set(key, count);
    if (count > (collected.get(key) ?? 0)) {
      collected.set(key, count);
      fresh.push(itemOf(element));
    }
  }
  return fresh;
}

// Brings the last item to the top, which skips no row. Returns whether anything moved.
function scrollOn({ selector }) {
  const last = select(selector, document).pop();
  const scroller = scrollerOf(last ? parentOf(last) : null, false);
  const edge = scroller === document.scrollingElement ? 0 : scroller.getBoundingClientRect().top;
  const before = scroller.scrollTop;
  const toLast = last ? last.getBoundingClientRect().top - edge : 0;
  scroller.scrollBy({ top: Math.max(toLast, scroller.clientHeight * 0.8), behavior: 'instant' });
  return scroller.scrollTop !== before;
}
