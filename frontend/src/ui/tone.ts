/** The colours that tokens.css gives to an element with `data-tone`. */
export type Tone = "neutral" | "info" | "success" | "warning" | "danger";
