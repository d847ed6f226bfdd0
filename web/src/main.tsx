import "./styles/theme.css";
import "./view/theme.js";

location.replace("playground/");
