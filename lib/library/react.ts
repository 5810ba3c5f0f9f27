"use client";

/** `rowseek/react`. Every name here is a promise to other programs. */
export { fetchLinkedPage, type ListPage } from "../client/list-page";
export { useLinkedList, type LinkedList, type LinkedListOptions } from "../client/use-linked-list";
