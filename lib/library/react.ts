"use client";

/** `rowseek/react`. Every name here is a promise to other programs. */
export { fetchLinkedPage, type ListPage } from "@/lib/client/api/list-page";
export {
  useLinkedList,
  type LinkedList,
  type LinkedListOptions,
} from "@/lib/client/hooks/use-linked-list";
