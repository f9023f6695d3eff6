/** What can be asked of a model: a type for each question, and the quantity that it reduces to. */
@NullMarked
package io.tailsplit.internal.question;

import org.jspecify.annotations.NullMarked;
