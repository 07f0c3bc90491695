// Lets the server click an element by its coordinates alone, and keeps a click that would land on
// anything else from the page.

const CLICK_EVENTS = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'auxclick', 'dblclick', 'contextmenu'];
const LONGEST_FRAME_MS = 100;

let landing = null;

// Coordinates are the mouse's only in the top frame. A load that the click starts is noticed only
// where the Navigation API works.
function takesCoordinates() {
  return window === window.top && Boolean(window.navigation?.currentEntry);
}

const placeOf = (node) => JSON.stringify(boxesOf(node));

// An element that pulses or floats for ever is as much at rest as it will be.
async function isAtRest(node) {
  const before = placeOf(node);
  const drawn = await Promise.race([new Promise(requestAnimationFrame), pause(LONGEST_FRAME_MS)]);
  const movesNode = (animation) => animation.playState === 'running' && isWithin(node, animation.effect?.target);
  const moves = document.getAnimations().filter(movesNode);
  return drawn !== undefined && (moves.length ? moves.every(runsForEver) : placeOf(node) === before);
}

async function comesToRest({ ref }) {
  const end = performance.now() + PATIENCE_MS;
  while (!(await isAtRest(nodeOf(ref)))) {
    if (document.hidden || performance.now() > end) return false;
  }
  return true;
}

// A menu that opens on the press may cover its button or nudge it, and that is no slip.
function hasLeft(node, { x, y }) {
  const boxes = boxesOf(node);
  return boxes.length > 0 && !boxes.some((box) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom);
}

// Returns the point to click in the viewport, or null if the click needs more care than that.
async function expectClick({ ref }) {
  const node = nodeOf(ref);
  if (!watching?.awaitsClick || !takesCoordinates() || !(await comesToRest({ ref }))) return null;
  const spot = spotOn(node);
  if (!spot) return null;
  const element = elementFor(node);
  const state = watching;
  const mine = { missed: null, stop: () => CLICK_EVENTS.forEach((type) => removeEventListener(type, guard, true)) };
  const guard = (event) => {
    if (!event.isTrusted) return;
    // The first event decides, since its handlers may well replace the element.
    const isOnElement = event.composedPath().includes(element);
    mine.missed ??= !isOnElement;
    // Such as below a field that shows its error on losing the focus.
    if (!mine.missed && event.type === 'pointerup' && !isOnElement && hasLeft(node, spot)) state.slipped = true;
    if (!mine.missed) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    state.awaitsClick = true;
  };
  CLICK_EVENTS.forEach((type) => addEventListener(type, guard, true));
  state.undo.push(mine.stop);
  landing = mine;
  const { left, top } = screenArea();
  return { x: spot.x - left, y: spot.y - top };
}

function missedClick() {
  landing.stop();
  return landing.missed === true;
}
