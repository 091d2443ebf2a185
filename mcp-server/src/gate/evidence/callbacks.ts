/** JavaScript's methods that call the function that they are given, and do not keep it. So it is no matter which object that is. */
export const ITERATES: RegExp =
  /^(map|flatMap|filter|some|every|forEach|find(Last)?(Index)?|reduce(Right)?|sort|toSorted|replace(All)?)$/;
