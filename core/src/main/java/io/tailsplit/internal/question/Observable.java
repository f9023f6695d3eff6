package io.tailsplit.internal.question;

import io.tailsplit.internal.expression.Expr;
import java.util.List;

/** An expression, one for each mode, whose mean at the hit is reported. */
public record Observable(String name, List<Expr> value) {}
