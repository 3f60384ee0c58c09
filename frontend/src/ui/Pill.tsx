import "./Pill.css";
import type { ComponentProps } from "react";
import type { Tone } from "./tone";

export function Pill({ tone = "neutral", ...rest }: ComponentProps<"span"> & { tone?: Tone }) {
  return <span className="pill" data-tone={tone} {...rest} />;
}
