export const NEW_CODES = {
  "already-exists": "`new` was given the path of a block, a file or a folder that is not empty.",
  "profile-unfinished": "A new profile composes no block yet, or its examples do not pass as they are.",
} as const;
