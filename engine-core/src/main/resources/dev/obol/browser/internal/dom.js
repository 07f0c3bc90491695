// The page as it is rendered: shadow roots and slots flattened, hidden parts left out.

const ELEMENT = 1;
const TEXT = 3;
const UNRENDERED = new Set(['script', 'style', 'noscript', 'template', 'head', 'datalist', 'desc']);

const tidy = (text) => text.replace(/[\u00ad\u200b\ufeff]/g, '').replace(/\s+/g, ' ').trim();
const quote = (text) => JSON.stringify(String(text));
const shorten = (text, limit) => (text.length > limit ? `${text.slice(0, limit)}…` : text);
// A form's `nodeType` may be a field of that name.
const isElement = ({ nodeType }) => nodeType === ELEMENT || typeof nodeType === 'object';
const isTrue = (element, attribute) => element.getAttribute(attribute) === 'true';

function childrenOf(element) {
  if (element.shadowRoot) return element.shadowRoot.childNodes;
  if (element.localName === 'slot' && element.assignedNodes) {
    const assigned = element.assignedNodes();
    if (assigned.length) return assigned;
  }
  if (element.localName === 'details' && !element.open) {
    return [...element.children].filter((child) => child.localName === 'summary').slice(0, 1);
  }
  return element.childNodes;
}

function parentOf(node) {
  return node.assignedSlot ?? node.parentElement ?? node.parentNode?.host ?? null;
}

// A line of text may stand for a text node.
function elementFor(node) {
  return node.nodeType === TEXT ? parentOf(node) : node;
}

function runsForEver(animation) {
  return animation.playState === 'running' && animation.effect?.getComputedTiming().endTime === Infinity;
}

function isWithin(node, ancestor) {
  while (node && node !== ancestor) node = parentOf(node);
  return node === ancestor;
}

function isDisplayed(element) {
  if (element.localName === 'option') return isDisplayed(element.closest('select') ?? document.body);
  const style = getComputedStyle(element);
  if (style.display === 'contents') {
    return [...childrenOf(element)].some((child) =>
      isElement(child) ? isDisplayed(child) : boxesOf(child).length > 0,
    );
  }
  if (style.visibility !== 'visible' || element.checkVisibility?.() === false) return false;
  const box = element.getBoundingClientRect();
  return box.width > 0 && box.height > 0;
}

function isDisabled(element) {
  return element.matches(':disabled') || element.closest('[aria-disabled=true]') !== null;
}

function boxesOf(node) {
  let measured = node;
  if (!isElement(node)) {
    measured = document.createRange();
    measured.selectNode(node);
  }
  return [...measured.getClientRects()].filter((box) => box.width > 0 && box.height > 0);
}

// The part of the layout that is on the screen. On a phone it is less than a wide page's window.
function screenArea() {
  const { offsetLeft = 0, offsetTop = 0, width = innerWidth, height = innerHeight } = window.visualViewport ?? {};
  return { left: offsetLeft, top: offsetTop, right: offsetLeft + width, bottom: offsetTop + height };
}

// Returns a point in each of the node's boxes, at these fractions of the part that is on the screen.
function pointsOn(node, across, down) {
  const area = screenArea();
  return boxesOf(node).flatMap((box) => {
    const [left, right] = [Math.max(box.left, area.left), Math.min(box.right, area.right)];
    const [top, bottom] = [Math.max(box.top, area.top), Math.min(box.bottom, area.bottom)];
    return left < right && top < bottom ? [{ x: left + (right - left) * across, y: top + (bottom - top) * down }] : [];
  });
}

const pointOn = (node) => pointsOn(node, 0.5, 0.5)[0] ?? null;

function topmostAt({ x, y }) {
  let hit = document.elementFromPoint(x, y);
  while (hit?.shadowRoot) {
    const inner = hit.shadowRoot.elementFromPoint(x, y);
    if (!inner || inner === hit) break;
    hit = inner;
  }
  return hit;
}

// Returns `scope` and every open shadow root below it.
function rootsIn(scope) {
  const roots = [scope];
  if (scope.shadowRoot) roots.push(scope.shadowRoot);
  for (const root of roots) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT);
    while (walker.nextNode()) {
      if (walker.currentNode.shadowRoot) roots.push(walker.currentNode.shadowRoot);
    }
  }
  return roots;
}

function focused() {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}
