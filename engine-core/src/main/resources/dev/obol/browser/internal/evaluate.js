// Runs a caller's expression, statements or function, and returns the outcome as JSON.
// A function is given the element, if there is one.
async ([source, limit], element) => {
  const AsyncFunction = (async () => {}).constructor;
  const parses = (Kind, body) => {
    try {
      return new Kind(body);
    } catch (error) {
      return null;
    }
  };
  const run = () => {
    const expression = `(${source.replace(/[;\s]+$/, '')}\n)`;
    if (parses(Function, `return ${expression}`)) return (0, eval)(expression);
    const awaiting = parses(AsyncFunction, `return ${expression}`);
    if (awaiting) return awaiting();
    // A static block refuses `return` and `await`, as a script does.
    const isScript = parses(Function, `(class { static { ${source}\n} })`);
    return isScript ? (0, eval)(source) : new AsyncFunction(source)();
  };

  const path = [];
  const plain = (value) => {
    if (typeof value === 'bigint' || typeof value === 'function' || typeof value === 'symbol') return String(value);
    if (value === null || typeof value !== 'object') return value ?? null;
    if (value instanceof Node) return value.outerHTML ?? value.textContent;
    if (value instanceof Error || value instanceof RegExp || value === value.window) return String(value);
    if (path.includes(value)) return '[circular]';
    if (path.length >= 100) return '[too deep]';
    path.push(value);
    try {
      if (value instanceof Map) return plain(Object.fromEntries(value));
      if (typeof value[Symbol.iterator] === 'function') return [...value].map(plain);
      if (typeof value.toJSON === 'function') return plain(value.toJSON());
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
    } finally {
      path.pop();
    }
  };

  try {
    const result = await run();
    const json = JSON.stringify(plain(typeof result === 'function' ? await result(element) : result));
    return json.length > limit ? { tooLarge: true } : { json };
  } catch (error) {
    return { thrown: String(error) };
  }
}
