<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="texact">
 <testsuite name="model:fault-half-texel" tests="1" failures="1" errors="0" skipped="0" time="0.000">
  <testcase classname="model:fault-half-texel" name="two-texels" time="0.000"><failure message="Fail: every coordinate is 0.5 texel too high">fail: two-texels on model:fault-half-texel
  2 of 2 pixels differ, 2 outside the envelope; max 21810378 ULP, max error 0.5
  pixel (1, 0) R is 0.600000024; exact 0.100000024, permitted 0.0216205306 to 0.178379521
  rule: wrapping (Vulkan, textures-wrapping-operation); basis: spec
  cause: every coordinate is 0.5 texel too high (explains 100% of the deviating pixels)
  rerun: texact run two-texels.json --device model:fault-half-texel --out texact-rerun
</failure></testcase>
 </testsuite>
</testsuites>
