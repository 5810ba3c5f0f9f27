import { expect, test } from "vitest";
import { plainTerm } from "@/lib/paging/order";
import { planOrder } from "@/lib/paging/plan";

const column = { name: "url", nullable: false, sortable: true };
const order = [plainTerm(column, false, false)];
const index = { name: "by_url", columns: ["url"], unique: true, terms: order };
const table = { columns: [column], key: [column], indexes: [index] };

test.each([
  [{ op: "gte", value: "a" }, false],
  [{ op: "in", values: ["a", "b"] }, false],
  [{ op: "like", pattern: { text: "a", anyBefore: true } }, true],
  [{ op: "glob", text: "*a" }, true],
  [{ op: "not", all: [] }, true],
])("on the order's own column, %j leaves a residual filter: %s", (filter, residual) => {
  const plan = planOrder(table, order, [{ column, ...filter }]);
  expect([plan.coversOrder, plan.residual.length > 0]).toEqual([true, residual]);
});
