# The project has no home page, so the addresses that GAP insists on use the reserved top-level
# domain "invalid". The package is distributed inside the Python distribution pyiso-gap.
SetPackageInfo(rec(
  PackageName := "pyiso",
  Subtitle := "Set stabilisers, string isomorphisms and graph isomorphisms through pyiso",
  Version := "0.1.0",
  Date := "20/12/2026",
  License := "GPL-2.0-or-later",
  Status := "dev",
  Persons := [],

  PackageWWWHome := "https://pyiso.invalid/",
  README_URL := "https://pyiso.invalid/README.md",
  PackageInfoURL := "https://pyiso.invalid/PackageInfo.g",
  ArchiveURL := "https://pyiso.invalid/pyiso-0.1.0",
  ArchiveFormats := ".tar.gz",

  AbstractHTML := Concatenation(
    "Exact set stabilisers, transporters, canonical images and graph isomorphisms, ",
    "computed by the Python library pyiso with the methods of Luks and of ",
    "Grohe, Neuen and Schweitzer."),
  Keywords := ["set stabiliser", "string isomorphism", "graph isomorphism", "canonical form"],

  PackageDoc := rec(
    BookName := "pyiso",
    ArchiveURLSubset := ["doc"],
    HTMLStart := "doc/chap0.html",
    PDFFile := "doc/manual.pdf",
    SixFile := "doc/manual.six",
    LongTitle := "Stabilisers and isomorphisms through pyiso"),

  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [],
    SuggestedOtherPackages := [],
    ExternalConditions := ["Python 3.11 or later with the distribution pyiso-gap"]),

  AvailabilityTest := ReturnTrue,
  TestFile := "tst/testall.g"));
