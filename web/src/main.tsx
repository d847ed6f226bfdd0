import "./styles/theme.css";
import "./styles/shell.css";
import "./styles/charts.css";
import "./styles/pages.css";
import { createRoot } from "react-dom/client";
import { App } from "./shell/app.js";
import { TokenGate } from "./shell/token-prompt.js";

createRoot(document.getElementById("root")!).render(
  <TokenGate>
    <App />
  </TokenGate>,
);
