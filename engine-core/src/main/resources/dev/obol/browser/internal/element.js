// Reading one element, and making sure that an action will land on it.

const PATIENCE_MS = 1500;
const MOST_STAND_INS = 20;
const pause = (millis) => new Promise((resolve) => realSetTimeout.call(window, resolve, millis));
const refOrNull = (element) => (element ? refOf(element) : null);

function ancestorsOf(element) {
  const tags = [];
  for (let up = parentOf(element); up && up.localName !== 'html'; up = parentOf(up)) tags.push(up.localName);
  return tags;
}

const READERS = {
  text: (element) => wholeText(element),
  visibleText: textOf,
  outerHtml: (element) => wholeHtml(element),
  innerHtml: (element) => (isComposed(element) ? composedChildren(element).map(composedHtml).join('') : element.innerHTML),
  tag: (element) => element.localName,
  attributes: (element) => Object.fromEntries(element.getAttributeNames().map((name) => [name, element.getAttribute(name) ?? ''])),
  value: (element) => String(element.value ?? ''),
  property: (element, name) => (element[name] === null || element[name] === undefined ? null : String(element[name])),
  css: (element, name) => getComputedStyle(element).getPropertyValue(name),
  baseUrl: (element) => element.baseURI,
  ancestors: ancestorsOf,
  mention,
  parent: (element) => refOrNull(element.localName === 'body' ? null : parentOf(element)),
  next: (element) => refOrNull(element.nextElementSibling),
  previous: (element) => refOrNull(element.previousElementSibling),
  children: (element) => elementsIn(element).map(refOf),
  // What `fill` has to do with it.
  control: (element) => {
    const control = element.control ?? element;
    if (control.localName === 'select') return 'select';
    if (control.type === 'file') return 'file';
    return /checkbox|radio|switch/.test(roleOf(control)) ? 'checkbox' : 'text';
  },
  blur: (element) => element.blur(),
  // Leaves a function on the top window that gives the element once.
  lend: (element, key) => {
    try {
      return Boolean((top[key] = () => (delete top[key], element)));
    } catch (crossOrigin) {
      return false;
    }
  },
  conceal: (element) => void secrets.add(element.control ?? element),
  reveal: (element) => element.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' }),
  revealFrame: (element) => (window === top ? null : READERS.reveal(element)),
  animatedForEver: (element) => {
    for (let up = element; up; up = parentOf(up)) if (up.getAnimations?.().some(runsForEver)) return true;
    return false;
  },
};

const ACTS_ON_CLICK = 'a[href],button,input,select,textarea,label,summary,[onclick],[role=button],[role=link],[role=checkbox],[role=switch]';
const FRACTIONS = [0.5, 0.25, 0.75, 0.05, 0.95];

const reaches = (hit, element) => isWithin(hit, element) || (hit.shadowRoot && isWithin(element, hit));

// Whether the hit is on a control with a purpose of its own: a link in a label, a button on a card.
function isOnInnerControl(hit, element) {
  let inner = hit;
  while (inner && inner !== element && !inner.matches(ACTS_ON_CLICK)) inner = parentOf(inner);
  if (!inner || inner === element || inner === element.control) return false;
  const acts = element.matches(`${ACTS_ON_CLICK},[tabindex]`) || element.onclick || getComputedStyle(element).cursor === 'pointer';
  return Boolean(acts) && !element.shadowRoot && textOf(inner) !== textOf(element);
}

// Returns where a pointer reaches the node, in the middle if it can, or null if it does nowhere.
function spotOn(node) {
  const element = elementFor(node);
  let secondBest = null;
  for (const down of FRACTIONS) {
    for (const point of FRACTIONS.flatMap((across) => pointsOn(node, across, down))) {
      const hit = topmostAt(point);
      if (!hit || !reaches(hit, element)) continue;
      if (!isWithin(hit, element) || !isOnInnerControl(hit, element)) return point;
      secondBest ??= point;
    }
  }
  return secondBest;
}

// Returns what a pointer aimed at the node's middle would hit instead of it, or null.
function coverOf(node) {
  const element = elementFor(node);
  const point = pointOn(node);
  const hit = point && topmostAt(point);
  return hit && reaches(hit, element) ? null : hit ?? document.documentElement;
}

function obstacleTo(node, use) {
  const element = elementFor(node);
  const control = element.control ?? element;
  if (!isDisplayed(element)) return ['is not visible', 'Open the menu or section that holds it first.'];
  if (use === 'see') return coverOf(node) ? (READERS.reveal(element), null) : null;
  if (use !== 'hover' && isDisabled(control)) return ['is disabled', 'Complete what the page asks for first.'];
  if (use === 'edit') return control.readOnly ? ['is read-only', 'Use the page\'s own control to change it.'] : null;
  if (coverOf(node)) READERS.reveal(element);
  let cover = coverOf(node);
  // Drags and human-like moves go to the middle.
  if (!cover || (use === 'click' && spotOn(node))) return null;
  if (element.localName === 'option') return ['is in a closed list', 'Give its label to browser_fill, with the select.'];
  if (!pointOn(node)) return ['is outside the viewport and cannot be scrolled to', 'Open what holds it first.'];
  for (let up = cover; up && !isWithin(element, up); up = parentOf(up)) cover = up;
  return [`is covered by ${mention(cover)}`, 'Dismiss that first; browser_snapshot lists overlays at the top.'];
}

// The point is given from the corner of the element's padding box.
function aimAt(node) {
  const element = elementFor(node);
  const [point, box] = [spotOn(node), element.getBoundingClientRect()];
  return { ref: refOf(node), x: point.x - box.left - element.clientLeft, y: point.y - box.top - element.clientTop };
}

// Styled checkboxes hide behind their labels, and a link may have no box but those of its content.
function standInsFor(node) {
  if (node.labels?.length) return [...node.labels];
  if (!node.matches?.(ACTS_ON_CLICK) || boxesOf(node).length || isDisabled(node)) return [];
  const texts = [...node.childNodes].filter((child) => child.nodeType === TEXT && boxesOf(child).length);
  return [...node.querySelectorAll('*'), ...texts].slice(0, MOST_STAND_INS).filter((one) => one.nodeType === TEXT || !isOnInnerControl(one, node));
}

// Waits a moment for the node to be usable, and says where to aim. `use` is click, hover, edit or see.
async function aim({ ref, use }) {
  for (const end = performance.now() + PATIENCE_MS; ; await pause(50)) {
    const node = nodeOf(ref);
    const obstacle = obstacleTo(node, use);
    if (!obstacle && (use === 'edit' || use === 'see')) return { ref };
    const target = obstacle ? use !== 'edit' && standInsFor(node).find((one) => !obstacleTo(one, use)) : node;
    if (target) {
      // A click on a frame is heard in another window.
      if (watching && use === 'click') watching.awaitsClick = !target.querySelector?.('iframe') && !target.matches?.('iframe,frame,object,embed');
      return use === 'see' ? { ref: refOf(target) } : aimAt(target);
    }
    if (performance.now() > end) {
      throw new Refusal('invalid_argument', `${mention(elementOf(ref))} ${obstacle[0]}.`, obstacle[1]);
    }
  }
}

const PICKER_FORMATS = {
  date: 'a date such as 2025-01-31',
  time: 'a time such as 09:45',
  'datetime-local': 'a date and time such as 2025-01-31T09:45',
  month: 'a month such as 2025-01',
  week: 'a week such as 2025-W05',
  color: 'a colour such as #ff8800',
  range: 'a number',
};

// Returns the text as a picker spells it, or null for other fields. It is tried on a copy, since a
// picker that is given a bad value loses the one it had.
function pickerValue({ ref, text }) {
  const element = elementOf(ref);
  const field = element.control ?? element;
  const format = field.localName === 'input' && PICKER_FORMATS[field.type];
  if (!format) return null;
  const [copy, wanted] = [field.cloneNode(), text.trim()];
  copy.value = wanted;
  const isTaken =
    field.type === 'range' ? wanted !== '' && Number(wanted) === Number(copy.value)
    : field.type === 'color' ? copy.value !== '#000000' || /^(#000|#000000|black)$/i.test(wanted)
    : copy.value !== '' || wanted === '';
  if (isTaken) return copy.value;
  const limits = field.type === 'range' ? ` from ${field.min || 0} to ${field.max || 100}, in steps of ${field.step || 1}` : '';
  throw new Refusal('invalid_argument', `${mention(element)} does not take that value, and is unchanged.`, `Give ${format}${limits}.`);
}

// Returns the indexes of the options that have these values or labels.
function optionIndexes({ ref, wanted }) {
  const element = elementOf(ref);
  const list = element.control ?? element;
  if (list.localName !== 'select') {
    throw new Refusal('invalid_argument', `${mention(element)} is not a select.`, 'Click it, then click the option.');
  }
  if (wanted.length > 1 && !list.multiple) {
    throw new Refusal('invalid_argument', `${mention(element)} takes one option.`, 'Give one value.');
  }
  const options = [...list.options].filter((option) => !option.matches(':disabled'));
  return wanted.map((text) => {
    const option =
      options.find((one) => tidy(one.label) === tidy(text)) ??
      options.find((one) => one.value === text) ??
      options.find((one) => tidy(one.label).toLowerCase() === tidy(text).toLowerCase());
    if (option) return option.index;
    const labels = shorten(options.map((one) => quote(tidy(one.label))).join(', '), 4000);
    throw new Refusal('not_found', `${mention(element)} has no enabled option ${quote(text)}.`, `Choose from ${labels}.`);
  });
}

// Returns the radio button, in the group of this one, that has this label or value.
function radioNamed({ ref, wanted }) {
  const element = elementOf(ref);
  const first = element.control ?? element;
  if (first.type !== 'radio') return null;
  const isInGroup = (radio) => radio === first || (first.name && radio.name === first.name && radio.form === first.form);
  const group = [...first.getRootNode().querySelectorAll('input[type=radio]')].filter(isInGroup);
  const chosen =
    group.find((radio) => nameOf(radio, 'radio').toLowerCase() === tidy(wanted).toLowerCase()) ??
    group.find((radio) => radio.getAttribute('value') === wanted);
  return chosen ? refOf(chosen) : null;
}

function canScroll(element, horizontally) {
  const [overflow, room] = horizontally
    ? [getComputedStyle(element).overflowX, element.scrollWidth - element.clientWidth]
    : [getComputedStyle(element).overflowY, element.scrollHeight - element.clientHeight];
  return room > 1 && (overflow === 'auto' || overflow === 'scroll');
}

function scrollerOf(element, horizontally) {
  while (element && !element.matches('html') && !canScroll(element, horizontally)) element = parentOf(element);
  const isPage = !element || element.matches('html') || (element === document.body && element.scrollTop === 0 && getComputedStyle(document.documentElement).overflowY === 'visible');
  return isPage ? document.scrollingElement ?? document.documentElement : element;
}

// Without an element it scrolls the page, or the pane in the middle of a page that does not scroll.
function scroll({ ref, x, y, absolute }) {
  const page = scrollerOf(null);
  const fits = page.scrollHeight <= page.clientHeight && page.scrollWidth <= page.clientWidth;
  const start = ref ? elementOf(ref) : fits ? topmostAt({ x: innerWidth / 2, y: innerHeight / 2 }) : null;
  scrollerOf(start, x !== 0 && y === 0)[absolute ? 'scrollTo' : 'scrollBy']({ left: x, top: y, behavior: 'instant' });
}
