export const NEW_CODES = {
  "already-exists": "`new` was given the path of a block, a file or a folder that is not empty.",
  "profile-unfinished": "A new profile composes no block yet, or its examples do not pass as they are.",
  "invalid-profile": "The file given to `new --from` is no profile of the EDR profile builder, or contradicts itself.",
  "not-converted": "`new --from` has put a key of the profile into no block.",
} as const;
