<prose xmlns="urn:t" xmlns:o="urn:o" xmlns:x="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">Take <n>2</n> <prose>at <x:b k="v">once</x:b></prose>.</prose>
