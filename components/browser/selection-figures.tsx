import Decimal from "decimal.js";
import type { ReactNode } from "react";

/** Enough digits to add any numbers that a cell shows whole. */
const Exact = Decimal.clone({ precision: 1000, toExpNeg: -20, toExpPos: 60 });

/** The sum and the mean of some decimals. The sum is exact. */
export default function SelectionFigures({ numbers }: { numbers: string[] }): ReactNode {
  const sum = numbers.reduce((total, number) => total.plus(number), new Exact(0));
  const mean = sum.div(numbers.length);
  return (
    <span>
      Sum <b>{sum.toString()}</b>, mean{" "}
      <b>{mean.toSignificantDigits(Math.max(10, mean.e + 3)).toString()}</b>
    </span>
  );
}
