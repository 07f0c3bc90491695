// Lets the server click an element by its coordinates alone, and keeps a click that would land on
// anything else from the page.

const CLICK_EVENTS = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'auxclick', 'dblclick', 'contextmenu'];
const LONGEST_FRAME_MS = 100;

let landing = null;

// Coordinates are the mouse's only in an unzoomed top frame. A load that the click starts is
// noticed only where the Navigation API works.
function takesCoordinates() {
  return window === window.top && window.visualViewport?.scale === 1 && Boolean(window.navigation?.currentEntry);
}

async function isAtRest(node) {
  const place = () => JSON.stringify(boxesOf(node));
  const before = place();
  const drawn = await Promise.race([new Promise(requestAnimationFrame), pause(LONGEST_FRAME_MS)]);
  const movesNode = (animation) => animation.playState === 'running' && isWithin(node, animation.effect?.target);
  return drawn !== undefined && place() === before && !document.getAnimations().some(movesNode);
}

// Returns the point to click in the viewport, or null if the click needs more care than that.
async function expectClick({ ref }) {
  const node = nodeOf(ref);
  if (!watching?.awaitsClick || !takesCoordinates() || !(await isAtRest(node)) || coverOf(node)) return null;
  const element = node.nodeType === TEXT ? parentOf(node) : node;
  const state = watching;
  const mine = { missed: null, stop: () => CLICK_EVENTS.forEach((type) => removeEventListener(type, guard, true)) };
  const guard = (event) => {
    if (!event.isTrusted) return;
    // The first event decides, since its handlers may well replace the element.
    mine.missed ??= !event.composedPath().includes(element);
    if (!mine.missed) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    state.awaitsClick = true;
  };
  CLICK_EVENTS.forEach((type) => addEventListener(type, guard, true));
  state.undo.push(mine.stop);
  landing = mine;
  return pointOn(node);
}

function missedClick() {
  landing.stop();
  return landing.missed === true;
}
