// Which browser, system and back end this is. A verdict here is on all of them.

/** Most browsers also claim to be those that follow them here. */
const BROWSERS = [['Edge', 'Edg(?:A|iOS)?'], ['Opera', 'OPR'], ['Samsung Internet', 'SamsungBrowser'], ['Firefox', 'Firefox|FxiOS'],
  ['Chrome', 'Chrome|CriOS'], ['Safari', 'Version']];

/** @returns {string} */
function browserName() {
  for (const [name, token] of BROWSERS) {
    const found = new RegExp(`(?:${token})/(\\d+(?:\\.[1-9]\\d*)?)`).exec(navigator.userAgent);
    if (found) return `${name} ${found[1]}`;
  }
  return 'an unknown browser';
}

/**
 * Without a version, which browsers no longer state truly.
 * @returns {string}
 */
function systemName() {
  const agent = navigator.userAgent;
  // An iPad claims to be a Mac.
  if (/iPhone|iPad/.test(agent) || (agent.includes('Macintosh') && navigator.maxTouchPoints > 1)) return 'iOS';
  const systems = [['Android', 'Android'], ['ChromeOS', 'CrOS'], ['Windows', 'Windows'], ['macOS', 'Macintosh'], ['Linux', 'Linux']];
  return (systems.find(([, token]) => agent.includes(token)) || ['an unknown system'])[0];
}

/**
 * What the browser turns WebGL into.
 * @param {string} renderer
 * @returns {string}
 */
function backEndName(renderer) {
  const [api] = /Direct3D ?\d*|Metal|Vulkan|OpenGL ES|OpenGL/.exec(renderer) || [];
  if (renderer.startsWith('ANGLE')) return api ? `ANGLE over ${api}` : 'ANGLE';
  // Only Safari gives this name, and only Firefox does without ANGLE.
  if (renderer === 'Apple GPU') return 'ANGLE over Metal';
  return browserName().startsWith('Firefox') ? 'the system’s OpenGL' : 'an unnamed back end';
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {number} name GL_VENDOR, GL_RENDERER or GL_VERSION
 * @returns {string}
 */
function describeContext(gl, name) {
  if (name === gl.VERSION) return `WebGL 2.0 ${browserName()}, on ${backEndName(describeContext(gl, gl.RENDERER))}`;
  const plain = String(gl.getParameter(name));
  const hidden = /^(WebKit|Mozilla$)/.test(plain) && gl.getExtension('WEBGL_debug_renderer_info');
  return hidden ? String(gl.getParameter(name === gl.VENDOR ? hidden.UNMASKED_VENDOR_WEBGL : hidden.UNMASKED_RENDERER_WEBGL)) : plain;
}
