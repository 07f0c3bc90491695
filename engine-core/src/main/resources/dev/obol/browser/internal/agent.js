// The object that the server holds for each document. Nothing of it is reachable from the page.

// An isolated world cannot see the page's timers, so it waits longer for what they may do.
const ISOLATED_CALM_MS = 300;

const COMMANDS = {
  aim, bestScored, comesToRest, expectClick, find, frames, hasText, html, isEmptyShell, items, missedClick, newItems,
  optionIndexes, pickerValue, radioNamed, scroll, scrollOn, shownHtml, snapshot, structures, unwatch, watch,
  storage: () => Array.from(localStorage, (_, i) => localStorage.key(i)).map((key) => [key, localStorage.getItem(key)]),
  store: ({ pairs }) => pairs.forEach(([key, value]) => localStorage.setItem(key, value)),
  meets: ({ ref, conditions }) => meets(elementOf(ref), conditions),
  read: ({ ref, what, name }) => READERS[what](elementOf(ref), name),
  ping: () => null,
  quiet: (options) => quiet(isolated ? { ...options, calm: Math.max(options.calm, ISOLATED_CALM_MS) } : options),
  htmlLength: () => document.documentElement?.outerHTML.length ?? 0,
  size: () => ({
    width: Math.max(scrollerOf(null).scrollWidth, innerWidth),
    height: Math.max(scrollerOf(null).scrollHeight, innerHeight),
    density: devicePixelRatio,
  }),
};

expectLoad();

return {
  element: (ref) => (liveNode(ref) ? elementOf(ref) : null),
  async run(request) {
    requireSoundWorld();
    const { command, options, next, last } = JSON.parse(request);
    resumeRefs(next, last);
    try {
      return { value: (await COMMANDS[command](options)) ?? null, last: lastRef };
    } catch (error) {
      const fault = { code: 'browser', message: `The page could not be read: ${error}.`, hint: 'Try browser_content.' };
      return { refusal: error.refusal ?? fault, last: lastRef };
    }
  },
};
