import "./ProgressBar.css";

/** With no fraction, it shows that work goes on but not how much is left. */
export function ProgressBar({ label, fraction }: { label: string; fraction?: number }) {
  const percent = fraction === undefined ? undefined : Math.round(fraction * 100);
  return (
    <span className="progress" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <span style={{ width: `${percent ?? 30}%` }} />
    </span>
  );
}
