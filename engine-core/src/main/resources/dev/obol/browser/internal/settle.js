// Tells when the page has finished reacting, from its mutations, timers and animations.

const LONGEST_TIMER_MS = 800;
const LONGEST_CHAIN = 3;
const WATCH_EXPIRES_MS = 60000;
const LOAD_IS_RECENT_MS = 1000;
const COSMETIC = /color|shadow|outline|border|background|fill|stroke|filter|decoration/;
const realSetTimeout = window.setTimeout;
const realClearTimeout = window.clearTimeout;

let watching = null;
let changesSinceLoad = null;

// Starts to note what an action sets in motion: short timers, a navigation, a new window.
function watch() {
  unwatch();
  forgetLoad();
  const state = { timers: new Map(), undo: [], leaving: false, opening: false, since: performance.now() };
  const wrap = (name, apply) => {
    const real = window[name];
    const proxy = (window[name] = new Proxy(real, { apply }));
    state.undo.push(() => window[name] === proxy && (window[name] = real));
  };
  const listen = (target, type, listener) => {
    target?.addEventListener(type, listener, true);
    state.undo.push(() => target?.removeEventListener(type, listener, true));
  };

  // A timer is the action's if an event handler set it, or one of the action's timers did.
  let running = null;
  wrap('setTimeout', (real, self, [callback, delay, ...rest]) => {
    const timer = { direct: running ? running.direct : window.event !== undefined, depth: (running?.depth ?? 0) + 1 };
    const tracked = watching === state && typeof callback === 'function';
    if (!tracked) return Reflect.apply(real, self, [callback, delay, ...rest]);
    const run = function (...args) {
      state.timers.delete(id);
      running = timer;
      try {
        return callback.apply(this, args);
      } finally {
        running = null;
      }
    };
    const id = Reflect.apply(real, self, [run, delay, ...rest]);
    const counts = timer.depth <= (timer.direct ? LONGEST_CHAIN : 1) && !(delay > LONGEST_TIMER_MS);
    if (counts) state.timers.set(id, timer);
    return id;
  });
  wrap('clearTimeout', (real, self, args) => (state.timers.delete(args[0]), Reflect.apply(real, self, args)));
  wrap('open', (real, self, args) => {
    state.opening ||= !/^_(self|top|parent)$/.test(args[1]);
    return Reflect.apply(real, self, args);
  });
  const opensWindow = (event, source) => {
    const asksForTab = event.button === 1 || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!source || event.button === 2) return;
    if (asksForTab && /^https?:/.test(source.href)) state.tabRequest = event;
    else if (source.getAttribute('target') === '_blank') state.opener = event;
  };
  for (const type of ['click', 'auxclick']) {
    listen(window, type, (event) => opensWindow(event, event.composedPath().find((node) => node.matches?.('a[href]'))));
  }
  for (const type of ['pointerdown', 'mousedown', 'touchstart', 'click']) listen(window, type, () => (state.awaitsClick = false));
  listen(window, 'submit', (event) => opensWindow(event, event.target));
  listen(window.navigation, 'navigate', (event) => {
    if (!event.destination.sameDocument) state.departure = event;
  });
  const expiry = realSetTimeout.call(window, unwatch, WATCH_EXPIRES_MS);
  state.undo.push(() => realClearTimeout.call(window, expiry));
  watching = state;
}

function unwatch() {
  watching?.undo.forEach((undo) => undo());
  watching = null;
}

function isAnimating(since) {
  return document.getAnimations().some(
    (animation) =>
      animation.playState === 'running' &&
      (animation.startTime ?? Infinity) >= since - 20 &&
      animation.effect?.getComputedTiming().endTime <= LONGEST_TIMER_MS &&
      !COSMETIC.test(animation.transitionProperty ?? ''),
  );
}

// Keeps the time of the latest change to the document, until it is stopped.
function noteChanges() {
  const changes = { latest: performance.now(), stop: () => observer.disconnect() };
  const observer = new MutationObserver((records) => {
    // Scripted animation rewrites styles for ever.
    if (records.some((record) => record.attributeName !== 'style')) changes.latest = performance.now();
  });
  const everything = { subtree: true, childList: true, attributes: true, characterData: true };
  rootsIn(document).forEach((root) => observer.observe(root, everything));
  return changes;
}

// Lets the first `quiet` count from the end of the load event, and not from when the server hears of it.
function expectLoad() {
  const start = () => {
    changesSinceLoad = noteChanges();
    realSetTimeout.call(window, forgetLoad, LOAD_IS_RECENT_MS);
  };
  if (document.readyState !== 'complete') addEventListener('pageshow', start, { once: true });
}

function forgetLoad() {
  changesSinceLoad?.stop();
  changesSinceLoad = null;
}

// Resolves once nothing has changed for `calm` ms, or after `limit` ms. After a response, the
// timers that its handlers may have set count too.
async function quiet({ calm, limit, afterResponse }) {
  const start = performance.now();
  const changes = changesSinceLoad ?? noteChanges();
  changesSinceLoad = null;
  const state = watching;
  const isBusy = () =>
    state !== null &&
    ([...state.timers.values()].some((timer) => timer.direct || afterResponse) || isAnimating(state.since));
  let now = start;
  do {
    await pause(Math.min(calm / 2, 25, Math.ceil(changes.latest + calm - now)));
    now = performance.now();
    if (isBusy()) changes.latest = now;
  } while (now - changes.latest < calm && now - start < limit);
  changes.stop();

  const happened = (event) => event !== undefined && !event.defaultPrevented;
  const outcome = { calm: now - changes.latest >= calm, shell: isEmptyShell(), leaving: false, opening: false };
  if (state) {
    outcome.leaving = happened(state.departure);
    outcome.opening = state.opening || happened(state.opener);
    outcome.openingUnseen = happened(state.tabRequest);
    outcome.unheard = state.awaitsClick === true;
    outcome.slipped = state.slipped === true;
    Object.assign(state, { departure: undefined, opener: undefined, tabRequest: undefined, opening: false, awaitsClick: false, slipped: false });
  }
  return outcome;
}

// A page with scripts and nothing to read or use has not drawn itself yet.
function isEmptyShell() {
  const { body } = document;
  if (!body || !document.scripts.length || body.querySelector('input,button,iframe,canvas,img,video')) return false;
  if (body.getElementsByTagName('*').length > 100 || rootsIn(body).length > 1) return false;
  return /^((loading|please wait)\b.{0,30})?$/i.test(tidy(body.innerText ?? ''));
}

function hasText({ match }) {
  const shown = (root) => (root === document ? [document.body] : [...root.children]);
  return rootsIn(document).flatMap(shown).some((element) => element?.checkVisibility?.() !== false && matchesText(tidy(element?.innerText ?? ''), match));
}

function frames() {
  return new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(resolve));
    realSetTimeout.call(window, resolve, 200);
  }).then(() => null);
}
