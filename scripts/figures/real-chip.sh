#!/usr/bin/env bash
# Prints the table of gains on the measured chip in docs/which-codec.md.
set -euo pipefail

# row NAME CODE FLAGS... compares a code with uncoded storage: both under +ecc, and then with no faults.
row() {
  local name=$1 code=$2
  shift 2
  {
    womfs compare --codec "uncoded+ecc,$code+ecc" --voltages tlc --retain 1y --fidelity pages --format json "$@"
    womfs compare --codec "uncoded,$code" --fidelity pages --format json "$@"
  } | jq -L "$(dirname "$0")" --slurp --raw-output --arg name "$name" 'include "format";
    [.[].results[] | sound] as [$base, $protected, $_, $faultless]
    | if $protected.uber_bound > 1e-15 then error("\($name) misses its rating") else . end
    | [ $name, ($protected.cell_cost / $base.cell_cost | fixed(2)), ($protected.gain | gain),
        ($protected.lifetime_bytes / $base.lifetime_bytes | gain), ($faultless.gain | gain) ]
    | row'
}

echo '| Code, with `+ecc` | Cells | Gain | Lifetime | Gain with no faults |'
echo '|---|--:|--:|--:|--:|'
drive=(--size 64MiB --block-cells 1Mi)
row '`adaptive`, full, `zipf`' adaptive "${drive[@]}" --workload zipf
row '`adaptive`, full, `hotcold`' adaptive "${drive[@]}" --workload hotcold
row '`adaptive`, full' adaptive "${drive[@]}"
row '`adaptive`, half full' adaptive --size 256MiB --block-cells 1Mi --fill 50%
for code in polar2.4 polar2.1 polar1.9 polar1.5 polar1 polar0.5 pslc; do
  row "\`$code\`" $code --size 256MiB --block-cells 2Mi
done
