#!/usr/bin/env bash
# Prints the table of workloads at full capacity in docs/which-codec.md.
set -euo pipefail

compare() {
  womfs compare --codec uncoded,adaptive:uncoded,adaptive:pslc,adaptive --block-cells 1Mi \
    --size 256MiB --fidelity pages --format json "$@"
}

echo '| Workload | Fill | Spare | Separation | `adaptive:pslc` | `adaptive` |'
echo '|---|--:|--:|--:|--:|--:|'
{
  for workload in uniform hotcold zipf; do
    compare --workload $workload --spare 7%
    compare --workload $workload --fill 100%,50%,25%
  done
  compare --workload sequential,hotcold:80/20/5x
} | jq -L "$(dirname "$0")" --slurp --raw-output 'include "format";
  # The codec changes fastest, so each four results are one row.
  [.[].results[] | sound] as $all
  | range(0; $all | length; 4) as $first
  | $all[$first:$first + 4] as [$plain, $separated, $pslc, $adaptive]
  | $plain.settings.workload as $workload
  | [ if $first > 0 and $all[$first - 1].settings.workload == $workload then ""
      elif $workload | endswith("x") then "`hotcold`, moving"
      else $workload | code end,
      $plain.settings.fill,
      $plain.settings.spare,
      ($separated.gain, $pslc.lifetime_bytes / $plain.lifetime_bytes, $adaptive.gain | fixed(2)) ]
  | row'
