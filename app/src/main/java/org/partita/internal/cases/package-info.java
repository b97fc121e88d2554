/** The answers for many cases of evidence on one network. */
@NullMarked
package org.partita.internal.cases;

import org.jspecify.annotations.NullMarked;
