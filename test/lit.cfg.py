"""Configures lit. Run it through build/bin/facet-lit, which supplies the paths of the build."""

import os
import sys
from pathlib import Path

import lit.formats

tests = Path(__file__).resolve().parent

config.name = "Facet"
config.test_format = lit.formats.ShTest(execute_external=True)
config.test_source_root = str(tests)
config.suffixes = [".cg", ".ir", ".asm", ".test", ".toml"]
config.excludes = ["Inputs", "unit", "property", "judges"]
config.environment["PATH"] = os.pathsep.join([config.facet_bin_dir, config.llvm_bin_dir, os.environ["PATH"]])
config.environment["FACET_BIN_DIR"] = config.facet_bin_dir
config.environment["FACET_VERIFY_IR"] = "1"
if os.environ.get("FACET_UNCAPPED") == "1" or not config.is_optimized:
    config.environment["FACET_UNCAPPED"] = "1"
else:
    config.available_features.add("caps")
if config.has_jit:
    config.available_features.add("jit")
    # The executor's tests are too small for it to choose the JIT by itself.
    if lit_config.params.get("engine") == "jit":
        config.environment["PATH"] = os.pathsep.join([str(tests / "Inputs" / "jit"), config.environment["PATH"]])
if config.sanitizers:
    config.available_features.add("sanitizers")
    config.environment["FACET_UNCAPPED"] = "1"
    # A report must not pass for the status of a refusal, or for the failure that `not` expects.
    for tool in ("ASAN", "UBSAN", "TSAN"):
        config.environment[f"{tool}_OPTIONS"] = "abort_on_error=1:halt_on_error=1"
config.substitutions += [
    ("%{root}", str(tests.parent)),
    ("%{examples}", str(tests.parent / "examples")),
    ("%{lib}", config.facet_lib_dir),
    ("%{cc}", f"{config.c_compiler} -std=c11 -Wall -L{config.facet_lib_dir} -Wl,-rpath,{config.facet_lib_dir}"),
    ("%{python}", sys.executable),
    ("%{missing}", config.missing_libraries),
    # `%{exits} 2 facetc -bad` passes only on that exit status, where `not` takes any failure.
    ("%{exits}", f"sh {tests / 'Inputs' / 'exits.sh'}"),
    # `%{capped} facetc ...` has 1 GB and 5 seconds.
    ("%{capped}", f"sh {tests / 'Inputs' / 'capped.sh'}"),
]
