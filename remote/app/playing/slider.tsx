import type { TargetedPointerEvent, VNode } from "preact";
import { useRef } from "preact/hooks";

interface SliderProps {
  label: string;
  valueText: string;
  min: number;
  max: number;
  step: number | "any";
  value: number;
  /** While a finger or the mouse holds the thumb. */
  onDrag(value: number): void;
  /** On letting go, and on every change made without a pointer. */
  onCommit(value: number): void;
}

export function Slider({ label, valueText, onDrag, onCommit, ...range }: SliderProps): VNode {
  const { min, max, value } = range;
  const press = useRef<{ draggedTo?: number } | undefined>(undefined);
  const awaitsChange = useRef(false);

  const onInput = (to: number): void => {
    awaitsChange.current = true;
    if (press.current) {
      press.current.draggedTo = to;
      onDrag(to);
    } else onCommit(to);
  };
  // A browser follows its `input` events with a `change`. Some assistive tools send the `change` alone.
  const onChange = (to: number): void => {
    if (!awaitsChange.current) onCommit(to);
    awaitsChange.current = false;
  };
  const release = (to = press.current?.draggedTo): void => {
    press.current = undefined;
    if (to !== undefined) onCommit(to);
  };
  // Safari on iOS ignores a tap on the track.
  const tapped = ({
    pointerType,
    clientX,
    currentTarget,
  }: TargetedPointerEvent<HTMLElement>): number | undefined => {
    if (!press.current || pointerType !== "touch") return undefined;
    const { left, width } = currentTarget.getBoundingClientRect();
    return min + ((clientX - left) / width) * (max - min);
  };

  return (
    <input
      type="range"
      {...range}
      aria-label={label}
      aria-valuetext={valueText}
      style={{ "--fill": `${(value - min) / (max - min) || 0}` }}
      onInput={({ currentTarget }) => onInput(currentTarget.valueAsNumber)}
      onChange={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
      onPointerDown={({ button }) => {
        if (button === 0) press.current = {};
      }}
      onPointerUp={(event) => release(press.current?.draggedTo ?? tapped(event))}
      onPointerCancel={() => release()}
      onBlur={() => release()}
    />
  );
}
