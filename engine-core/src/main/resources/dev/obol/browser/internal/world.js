// The agent works among the page's own scripts, where it sees their timers and handlers. If those
// have changed what it relies on, it refuses, and the server starts it in an isolated world.

function hasSoundBuiltIns() {
  try {
    return (
      new Map([[1, 2]]).get(1) === 2 &&
      Array.from(new Set([1]), (one) => one + 1)[0] === 2 &&
      JSON.stringify(Object.entries({ a: [1] })) === '[["a",[1]]]' &&
      [1, 2].reduce((sum, one) => sum + one, 0) === 3 &&
      Node.ELEMENT_NODE === 1 &&
      // An image or form that is named "body" or "title" hides that property.
      !['body', 'documentElement', 'forms', 'scripts', 'title'].some((name) => Object.hasOwn(document, name))
    );
  } catch (error) {
    return false;
  }
}

function requireSoundWorld() {
  if (!isolated && !hasSoundBuiltIns()) throw new Error('The page has changed its built-ins');
}

requireSoundWorld();
