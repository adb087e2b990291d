//! A lexer for JavaScript (ES2023). It uses modes and `after` to tell a regex from a division, to nest
//! templates, and to read a keyword as a name where it names a property.
//!
//! A `/` divides after an operand, and otherwise starts a regex. Whether a `)` or a `}` ends an operand
//! depends on its opener: a regex follows in `if (a) /b/.test(c)`, and a division in `f(a) / b`. So each kind
//! of opener pushes a mode of its own, in which the closer leaves a different mark.
//!
//! Brackets that do not pair up are the parser's to report. The lexer only gets back in step, by leaving each
//! mode at a token that cannot stand in it.
//!
//! It simplifies in these ways:
//!
//! - `await` and `yield` are always operators, as they are in a module.
//! - It lacks two old forms that only scripts allow: comments that start with `<!--` or `-->`, and octal numbers like `010`.
//! - The `}` of an `async function` always ends a statement, even if the function is an expression.
//! - It does not know where the parser inserts a semicolon. So on the line after `var a` or `import "a"`, a `/` divides.

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind, modes(Script), max_mode_depth = 256)]
    pub enum Token<'s>;

    let line_end = ['\n' '\r' '\u{2028}' '\u{2029}'];
    let in_line = _ - line_end;

    let code_point = re(r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})");
    let name_part = re(r"[\p{ID_Continue}$\u{200C}\u{200D}]");
    let name = (re(r"[\p{ID_Start}$_]") | code_point) (name_part | code_point)*;

    let digits = ['0'-'9'] ('_'? ['0'-'9'])*;
    let based = re("0[xX][0-9a-fA-F](_?[0-9a-fA-F])*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*");
    let decimal = (digits ('.' digits?)? | '.' digits) (['e' 'E'] ['+' '-']? digits)?;

    let escape = '\\' (_ | "\r\n");
    let in_single = [^'\'' '\\' '\r' '\n'] | escape;
    let in_double = [^'"' '\\' '\r' '\n'] | escape;
    let in_template = ('$'* ([^'`' '\\' '$' '{'] | escape) | '{')* '$'*;

    let regex_class = '[' (in_line - [']' '\\'] | '\\' in_line)* ']';
    let in_regex = in_line - ['/' '[' '\\'] | '\\' in_line | regex_class;
    let regex = in_regex+ - '*' _*;

    set blocks = [Script, Block, Body];
    // No statement can stand in these modes.
    set expressions = [Group, Object, unbracketed];
    set unbracketed = [Conditional, Heading];

    set operand_ends = [Name, RBracket, EndOfOperand];
    // Only an operand can follow these tokens, so a `{` opens an object, and a function is an expression.
    set before_operand = [
        LParen, LBracket, TemplateHead, TemplateMiddle, Comma, Colon, Question, Ellipsis, Assign, Augmented,
        Eq, Ne, StrictEq, StrictNe, Lt, Le, Gt, Ge, Plus, Minus, Star, Slash, Percent, Power, Shl, Shr, UnsignedShr,
        Amp, Bar, Caret, Not, Tilde, And, Or, Coalesce,
        Await, Case, Delete, Extends, In, Instanceof, New, Of, Return, Throw, Typeof, Void, Yield,
    ];
    set before_definition = [before_operand, Arrow];

    // `Head` is the mode inside the parentheses of `if`, `for`, `while` or `with`.
    mode Head {
        ')' => RParen, pop, mark = Semicolon;
        "of" => Of, after = operand_ends;
        // An operand follows, and not a statement.
        ';' => Semicolon, mark = Comma;
    }
    // `Group` is the mode inside any other parentheses, and inside square brackets.
    mode Group {
        ')' => RParen, pop;
        ']' => RBracket, pop;
    }
    mode Block { '}' => RBrace, pop; }
    // `Heading` is the mode in a function or class expression, up to the `{` of its `Body`.
    mode Heading { '{' => LBrace, switch = Body, not_after = Extends; }
    mode Body, Object { '}' => RBrace, pop, mark = EndOfOperand; }
    mode Object { name => Name(&'s str), after = [StartOfObject, Comma], priority = 1; }
    // `Conditional` lies between `?` and `:`.
    mode Conditional { ':' => Colon, pop; }
    mode blocks { ';' => Semicolon; }
    // A statement follows a label, as it follows a semicolon.
    mode blocks { ':' => Colon, mark = Semicolon; }
    // `Hole` is the mode inside the `${ … }` of a template.
    mode Hole {
        '}' (in_template as text) "${" => TemplateMiddle { text: &'s str };
        '}' (in_template as text) '`' => TemplateTail { text: &'s str }, pop;
        reject '}' in_template, "this template is not closed", pop, mark = Template;
        reject "", "a `${` is not closed", followed_by = ";", pop;
    }

    // These rules match only in broken code.
    mode expressions { skip "", followed_by = ";", pop; }
    mode Group, Head, unbracketed { skip "", followed_by = r"\}", pop; }
    mode Object, unbracketed { skip "", followed_by = r"[)\]]", pop; }
    mode expressions, Block, Body, Head { skip re(r"\z"), pop; }
    mode blocks, Hole { ')' => RParen; }
    mode blocks, Hole, Head { ']' => RBracket; }
    mode Script { '}' => RBrace; }

    mode _ {
        skip (re(r"[\t\v\f\u{FEFF}\p{Zs}]") | line_end)+;
        #[lexer(trivia)] ("//" | re(r"\A#!")) in_line* | "/*" !(_* "*/" _*) "*/" => Comment;
        reject "/*" !(_* "*/" _*), "this comment is not closed", allow = older_token;

        name => Name, after = [Dot, QuestionDot], priority = 1;
        name => Name;
        '#' (name as name) => PrivateName { name: &'s str };

        decimal | based => Number(&'s str);
        (digits | based) 'n' => BigInt(&'s str);
        '\'' (in_single* as body) '\'' | '"' (in_double* as body) '"' => String { body: &'s str };
        reject '\'' in_single* | '"' in_double*, "this string is not closed on its line", mark = String;

        '`' (in_template as text) '`' => Template { text: &'s str };
        '`' (in_template as text) "${" => TemplateHead { text: &'s str }, push = Hole;
        reject '`' in_template, "this template is not closed", mark = Template;

        '/' regex '/' name_part* => Regex(&'s str), not_after = [
            operand_ends, Let, PrivateName, Number, BigInt, String, Regex, Template, TemplateTail,
            This, Super, Null, True, False, Increment, Decrement, RParen,
        ];

        '{' => LBrace, push = Object, mark = StartOfObject,
            after = [before_operand, Const, Let, Var, Default, Import, Export];
        "function" => Function, push = Heading, after = before_definition;
        "class" => Class, push = Heading, after = before_definition;
        '(' => LParen, push = Head, after = [If, For, While, With];
        "await" => Await, after = For, mark = For;

        "await" => Await; "break" => Break; "case" => Case; "catch" => Catch; "class" => Class;
        "const" => Const; "continue" => Continue; "debugger" => Debugger; "default" => Default;
        "delete" => Delete; "do" => Do; "else" => Else; "export" => Export; "extends" => Extends;
        "false" => False; "finally" => Finally; "for" => For; "function" => Function; "if" => If;
        "import" => Import; "in" => In; "instanceof" => Instanceof; "let" => Let; "new" => New;
        "null" => Null; "return" => Return; "super" => Super; "switch" => Switch; "this" => This;
        "throw" => Throw; "true" => True; "try" => Try; "typeof" => Typeof; "var" => Var;
        "void" => Void; "while" => While; "with" => With; "yield" => Yield;

        '(' => LParen, push = Group; '[' => LBracket, push = Group; '{' => LBrace, push = Block;
        '?' => Question, push = Conditional; ':' => Colon;
        "?." => QuestionDot, not_followed_by = "[0-9]";
        ',' => Comma; '.' => Dot; "..." => Ellipsis; "=>" => Arrow; '=' => Assign;
        "==" => Eq; "!=" => Ne; "===" => StrictEq; "!==" => StrictNe;
        '<' => Lt; "<=" => Le; '>' => Gt; ">=" => Ge; "++" => Increment; "--" => Decrement;
        '+' => Plus; '-' => Minus; '*' => Star; '/' => Slash; '%' => Percent; "**" => Power;
        "<<" => Shl; ">>" => Shr; ">>>" => UnsignedShr; '&' => Amp; '|' => Bar; '^' => Caret;
        '!' => Not; '~' => Tilde; "&&" => And; "||" => Or; "??" => Coalesce;
        (["+-*/%&|^"] | "**" | "<<" | ">>" | ">>>" | "&&" | "||" | "??") '=' => Augmented(&'s str);
    }
}
