//! Every kind of fault, by the name that programs know it by. A name never changes once it is released.

use super::{Fault, Severity};

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($variant),* }

        impl Code {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }
        }
    };
}

impl Code {
    pub fn error(self, message: impl Into<String>) -> Fault {
        Fault::new(Severity::Error, self, message.into())
    }

    pub fn warning(self, message: impl Into<String>) -> Fault {
        Fault::new(Severity::Warning, self, message.into())
    }

    pub fn note(self, message: impl Into<String>) -> Fault {
        Fault::new(Severity::Note, self, message.into())
    }
}

codes! {
    // Reading text
    ArrowAsSymbols = "arrow-as-symbols",
    BadContext = "bad-context",
    BadRule = "bad-rule",
    ChainedComparison = "chained-comparison",
    CommentAsSymbols = "comment-as-symbols",
    CommentInWord = "comment-in-word",
    DecimalComma = "decimal-comma",
    DecoratedKeyword = "decorated-keyword",
    DirectiveAsComment = "directive-as-comment",
    EmptyPalette = "empty-palette",
    EqualsOutsideGuard = "equals-outside-guard",
    Expected = "expected",
    ForeignScript = "foreign-script",
    NameAsSymbols = "name-as-symbols",
    NotAStatement = "not-a-statement",
    NotText = "not-text",
    NumberTooLarge = "number-too-large",
    ParameterTwice = "parameter-twice",
    QuotesAsSymbols = "quotes-as-symbols",
    ReservedSymbol = "reserved-symbol",
    StrayParentheses = "stray-parentheses",
    TwoWeights = "two-weights",
    Unclosed = "unclosed",
    Unexpected = "unexpected",
    UnknownColor = "unknown-color",
    UnknownCommand = "unknown-command",
    UnknownKeyword = "unknown-keyword",
    ValueInPattern = "value-in-pattern",
    WeightAsParameter = "weight-as-parameter",

    // Statements and expressions
    AmbiguousName = "ambiguous-name",
    BadRange = "bad-range",
    BadValue = "bad-value",
    BadWeight = "bad-weight",
    CapitalsDraw = "capitals-draw",
    CircularValue = "circular-value",
    ClosedGenerator = "closed-generator",
    ConflictingSettings = "conflicting-settings",
    ConstantGuard = "constant-guard",
    DefinedTwice = "defined-twice",
    DegenerateMap = "degenerate-map",
    DegreesForRadians = "degrees-for-radians",
    DivisionByZero = "division-by-zero",
    FixedRules = "fixed-rules",
    FixedSymbol = "fixed-symbol",
    IdleRule = "idle-rule",
    IgnoredBracket = "ignored-bracket",
    IterationsUnset = "iterations-unset",
    LaterDefinition = "later-definition",
    Lookalike = "lookalike",
    LooksLikeRadians = "looks-like-radians",
    MissingUnit = "missing-unit",
    MissingWeight = "missing-weight",
    NoAxiom = "no-axiom",
    NoFigure = "no-figure",
    NoGeneration = "no-generation",
    NoMap = "no-map",
    NoSuchEdge = "no-such-edge",
    NotAFunction = "not-a-function",
    NotASetting = "not-a-setting",
    NotFinite = "not-finite",
    NothingToReplace = "nothing-to-replace",
    OutsideRange = "outside-range",
    ParameterCount = "parameter-count",
    SettingTwice = "setting-twice",
    TooFewPoints = "too-few-points",
    TwinRules = "twin-rules",
    TwoAxioms = "two-axioms",
    TwoFigures = "two-figures",
    UnknownColoring = "unknown-coloring",
    UnknownName = "unknown-name",
    UnknownPalette = "unknown-palette",
    UnreadableFile = "unreadable-file",
    UnusedParameter = "unused-parameter",
    UnusedSymbol = "unused-symbol",
    UsedBeforeDefinition = "used-before-definition",
    ValueCount = "value-count",
    VertexWithoutPolygon = "vertex-without-polygon",
    WrongKind = "wrong-kind",
    WrongType = "wrong-type",

    // Fractint files
    FirstEntry = "first-entry",
    IncompleteEntry = "incomplete-entry",
    NoEntries = "no-entries",
    RoundedAngle = "rounded-angle",
    StrayBracket = "stray-bracket",
    UnclosedBranch = "unclosed-branch",
    UnknownEntry = "unknown-entry",
    UnusedMap = "unused-map",

    // Growing and measuring a figure
    DefaultIterations = "default-iterations",
    EstimatedBounds = "estimated-bounds",
    GenerationPrecision = "generation-precision",
    NotContracting = "not-contracting",
    NotMeasurable = "not-measurable",
    OrbitEnds = "orbit-ends",
    Overflow = "overflow",
    StrayBrace = "stray-brace",
    UnclosedPolygon = "unclosed-polygon",
    ZoomPrecision = "zoom-precision",

    // Painting and writing
    CannotWrite = "cannot-write",
    EmptyView = "empty-view",
    OutsideView = "outside-view",
    FewerPens = "fewer-pens",
    InvisibleInk = "invisible-ink",
    LargerThanPage = "larger-than-page",
    MergedMarks = "merged-marks",
    NoEscape = "no-escape",
    NoRoom = "no-room",
    NothingToFill = "nothing-to-fill",
    Outliers = "outliers",
    PageTooLarge = "page-too-large",
    PixelsInPlot = "pixels-in-plot",
    Simplified = "simplified",
    UnevenFrames = "uneven-frames",
    ViewOutOfRange = "view-out-of-range",
    WidenedLines = "widened-lines",

    // Options, series, stored scripts and limits
    BadOption = "bad-option",
    Cancelled = "cancelled",
    DamagedPicture = "damaged-picture",
    DefaultFrames = "default-frames",
    Internal = "internal",
    LimitReached = "limit-reached",
    NewerFormat = "newer-format",
    NoRoomForPanels = "no-room-for-panels",
    NoStoredScript = "no-stored-script",
    NoWord = "no-word",
    NotAPicture = "not-a-picture",
    NothingDrawn = "nothing-drawn",
    OverLimit = "over-limit",
    PlotFormat = "plot-format",
    SeriesFormat = "series-format",
    TooLongToStore = "too-long-to-store",
}
