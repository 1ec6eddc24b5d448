import { render } from "preact";
import "../base.css";
import { App } from "./app";
import "./rows.css";
import "./form.css";

render(<App />, document.getElementById("page")!);
