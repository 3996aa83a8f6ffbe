// The library is in the page as a plain script, so its names are global.

import Library from "dygraphs";

declare global {
  const Dygraph: typeof Library;
  type Dygraph = Library;
}
